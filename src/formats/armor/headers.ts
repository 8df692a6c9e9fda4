// The header lines between a BEGIN line and the body: RFC 1421, RFC 9580 and RFC 4716.
import type { Style } from './boundaries.js'
import { decodeUtf8Spaces, withPlainSlashes } from './escapes.js'

/** How far behind its BEGIN boundary the headers of a block may end. */
export const LONGEST_HEADERS = 65536

export type Header = [name: string, value: string]

export interface Line {
  text: string
  start: number
}

const LINE_END = /(\r\n?|\n)/
const ESCAPED_LINE_END = /(\r\n?|\n|\\r\\n|\\[nr])/

/** Splits what follows a BEGIN boundary. So the first line is the rest of the BEGIN line, and the last has no end. */
export function linesOf(section: string, isEscaped: boolean): Line[] {
  const parts = section.split(isEscaped ? ESCAPED_LINE_END : LINE_END)
  const lines: Line[] = []
  let start = 0
  for (let i = 0; i < parts.length; i += 2) {
    lines.push({ text: isEscaped ? withPlainSlashes(parts[i]) : parts[i], start })
    start += parts[i].length + (parts[i + 1]?.length ?? 0)
  }
  return lines
}

function isBlank({ text }: Line): boolean {
  return decodeUtf8Spaces(text).trim() === ''
}

function indentOf(text: string): number {
  return decodeUtf8Spaces(text).search(/[^ \t\xa0]|$/)
}

function isHeaderLine({ text }: Line): boolean {
  return text.indexOf(':') > indentOf(text)
}

/** Whether the text opens as a header does beyond doubt, and not as a body with a stray colon. */
export function opensWithHeader(text: string): boolean {
  return /^\s*[A-Za-z][\w-]*:[ \xa0]/.test(decodeUtf8Spaces(text))
}

/** The same, behind a prefix with no letter or digit. */
export function opensWithQuotedHeader(text: string): boolean {
  return opensWithHeader(text.replace(/^[^A-Za-z\d]+/, ''))
}

/**
 * Clear-signed text opens with a header or a blank line, which `encodePem` never writes under this label, and has no END line. Behind a
 * header, an END boundary in the middle of a line is part of the text.
 */
export function isSignedText(lines: Line[], meetsOwnEnd: boolean): boolean {
  const [rest, first, next] = lines
  if (!next || !isBlank(rest)) return false
  if (isBlank(first)) return !meetsOwnEnd
  return isHeaderLine(first) && !(meetsOwnEnd && isBlank(lines[lines.length - 1]))
}

/** The header lines with their continuations joined, and the index of the line behind them. */
function unfold(lines: Line[], style: Style): [fields: string[], next: number] {
  // A whole block may be indented, as in YAML.
  const margin = indentOf(lines[1].text)
  const fields: string[] = []
  let goesOn = false
  let index = 1
  for (; index < lines.length; index++) {
    const line = lines[index]
    const indent = indentOf(line.text)
    const continues = goesOn || (style === 'pem' && indent > margin && !isBlank(line))
    if (!continues && !isHeaderLine(line)) break
    goesOn = style === 'ssh2' && line.text.endsWith('\\')
    const text = line.text.slice(Math.min(margin, indent), goesOn ? -1 : undefined)
    if (continues) fields[fields.length - 1] += text
    else fields.push(text)
  }
  return [fields, index]
}

/** Whether a blank line stands in front of more data. Then the lines before it are the rest of a wrapped header. */
function hasLateBlankLine(lines: Line[]): boolean {
  const blank = lines.findIndex(isBlank)
  return blank >= 0 && lines.slice(blank).some(({ text }) => /^\s*[^\s=]/.test(decodeUtf8Spaces(text)))
}

function endsProperly(style: Style, fields: string[], following: Line[]): boolean {
  if (following.length === 0) return false
  if (style === 'ssh2' || (following.length > 1 && isBlank(following[0]))) return true
  return style === 'pgp' && fields.every(opensWithHeader) && !hasLateBlankLine(following)
}

function headerOf(field: string): Header {
  const colon = field.indexOf(':')
  const value = field.slice(colon + 1)
  const name = field.slice(indentOf(field), colon)
  // `trim` would remove the last byte of a UTF-8 character such as `à`, so `decodePem` trims such a name after decoding it.
  return [/[\x80-\xff]/.test(name) ? name : name.trim(), value.slice(indentOf(value))]
}

export interface Headers {
  /** Missing unless the lines are well-formed. */
  list?: Header[]
  /** Where they end in the section. */
  end: number
}

export function readHeaders(lines: Line[], style: Style): Headers | undefined {
  if (lines.length < 2 || !isBlank(lines[0]) || !isHeaderLine(lines[1])) return undefined
  const [fields, next] = unfold(lines, style)
  const last = lines[lines.length - 1]
  const end = next < lines.length ? lines[next].start : last.start + last.text.length
  return endsProperly(style, fields, lines.slice(next)) ? { list: fields.map(headerOf), end } : { end }
}
