// Detects a prefix on every line of a block, as in a diff, a comment or a log. A prefix such as `+` or `//` consists of
// Base64 digits, so it would otherwise be decoded as data.
import { hasBeginBoundary } from './boundaries.js'
import { decodeUtf8Spaces, unescapeLineBreaks } from './escapes.js'

/** Hides what varies from line to line in a prefix: line numbers, timestamps and the whitespace that aligns them. */
function normalize(text: string): string {
  return decodeUtf8Spaces(text).replace(/\s+/g, ' ').replace(/\d+/g, '0').trimStart()
}

/**
 * How much of a prefix is compared. It is half of the 512 characters that are stored of a long line, because the same
 * field may have a wider number in another line.
 */
export const MAX_LINE_PREFIX_LENGTH = 256

/** Whether `line` starts with `prefix`, apart from differences in numbers and spacing. A blank prefix never matches. */
export function startsWithSimilar(line: string, prefix: string): boolean {
  const normalized = normalize(prefix.trimStart().slice(0, MAX_LINE_PREFIX_LENGTH))
  return normalized !== '' && normalize(line).startsWith(normalized)
}

/** The index after the last line break, or -1 if there is none. */
export function startOfLastLine(text: string): number {
  const lineBreak = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'))
  return lineBreak < 0 ? -1 : lineBreak + 1
}

/**
 * The possible line prefix of a block with escaped line breaks. Its BEGIN line may start with other text, as in
 * `{"diff": "+-----BEGIN`, so this looks for text that both precedes the boundary and starts the next line.
 *
 * @param linePrefix The text before the BEGIN boundary, since the last real line break.
 * @param before The text directly before the BEGIN boundary.
 * @param after The text after that boundary, with real line breaks.
 */
export function linePrefixOfEscapedBlock(linePrefix: string, before: string, after: string): string {
  const lines = unescapeLineBreaks(before)
  const lineStart = startOfLastLine(lines)
  const beginLine = normalize(lines.slice(Math.max(0, lineStart)))
  const nextLine = normalize(after.trimStart().split(/[\r\n]/, 1)[0])
  for (let start = 0; start < beginLine.trimEnd().length; start++) {
    if (nextLine.startsWith(beginLine.slice(start).trimEnd())) return beginLine.slice(start)
  }
  return lineStart < 0 ? linePrefix : lines.slice(lineStart).trimStart()
}

/**
 * Whether the line that contains `index` seems to have the same prefix as the BEGIN line. If there is a line break at
 * `index`, the next line is examined. The result is used to choose the hint for an error that occurs before the END
 * line is reached.
 */
export function isInPrefixedLine(linePrefix: string, text: string, index: number): boolean {
  const indexInLine = index + text.slice(index).search(/[^\r\n]|$/)
  const start = startOfLastLine(text.slice(0, indexInLine))
  if (start < 0) return false
  const [line] = text.slice(start).split(/[\r\n]/, 1)
  if (hasBeginBoundary(line)) return false
  return startsWithSimilar(line, linePrefix) || startsWithSimilar(linePrefix, text.slice(start, indexInLine + 1))
}
