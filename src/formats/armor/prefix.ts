// Text in front of every line of a block, as a diff, a comment or a log puts there. Its digits would pass for data.
import { hasBeginBoundary } from './boundaries.js'
import { decodeUtf8Spaces, withRealLineEnds } from './escapes.js'

/** What lines with one prefix have in common: line numbers and times differ, and so do the blanks that align them. */
function shapeOf(text: string): string {
  return decodeUtf8Spaces(text).replace(/\s+/g, ' ').replace(/\d+/g, '0').trimStart()
}

/** Only the start of a long line is at hand, and its numbers may be wider than those of another. */
export const MOST_COMPARED = 256

/** Whether `text` is visible, and `line` starts with the like of it. */
export function startsLike(line: string, text: string): boolean {
  const shape = shapeOf(text.trimStart().slice(0, MOST_COMPARED))
  return shape !== '' && shapeOf(line).startsWith(shape)
}

/** The start of the line that `text` ends in, or -1 if that lies before the text. */
export function startOfLastLine(text: string): number {
  const lineEnd = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'))
  return lineEnd < 0 ? -1 : lineEnd + 1
}

/**
 * The possible line prefix of a block with escaped line breaks. Its BEGIN line may start with other text, as in
 * `{"diff": "+-----BEGIN`, so this looks for text that both precedes the boundary and starts the next line.
 *
 * @param before The text directly before the BEGIN boundary.
 * @param after The text after that boundary, with real line breaks.
 */
export function escapedBlockLead(lead: string, before: string, after: string): string {
  const lines = withRealLineEnds(before)
  const lineStart = startOfLastLine(lines)
  const shape = shapeOf(lines.slice(Math.max(0, lineStart)))
  const nextLine = shapeOf(after.trimStart().split(/[\r\n]/, 1)[0])
  for (let start = 0; start < shape.trimEnd().length; start++) {
    if (nextLine.startsWith(shape.slice(start).trimEnd())) return shape.slice(start)
  }
  return lineStart < 0 ? lead : lines.slice(lineStart).trimStart()
}

/**
 * For an error that comes before the END line has been seen: whether the line at `index`, or behind the line end there,
 * seems to have the prefix.
 *
 * @param lead What stands in front of the BEGIN boundary on its line.
 */
export function isInPrefixedLine(lead: string, text: string, index: number): boolean {
  const at = index + text.slice(index).search(/[^\r\n]|$/)
  const start = startOfLastLine(text.slice(0, at))
  if (start < 0) return false
  const [line] = text.slice(start).split(/[\r\n]/, 1)
  return !hasBeginBoundary(line) && (startsLike(line, lead) || startsLike(lead, text.slice(start, at + 1)))
}
