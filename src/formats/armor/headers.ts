// The header lines between a BEGIN line and the body, in PEM (RFC 1421), OpenPGP (RFC 9580) and SSH2 (RFC 4716).
import type { ArmorStyle } from './boundaries.js'
import { decodeUtf8Spaces, unescapeSlashes } from './escapes.js'

/** The scanner buffers all the headers of a block, so it needs a limit to run in constant memory. */
export const MAX_HEADERS_LENGTH = 65536

export type Header = [name: string, value: string]

export interface Line {
  text: string
  start: number
}

const LINE_BREAK = /(\r\n?|\n)/
const REAL_OR_ESCAPED_LINE_BREAK = /(\r\n?|\n|\\r\\n|\\[nr])/

/** Splits the text after a BEGIN boundary. The first line is the rest of the BEGIN line, and the last may be partial. */
export function splitLines(text: string, hasEscapedLineBreaks: boolean): Line[] {
  const parts = text.split(hasEscapedLineBreaks ? REAL_OR_ESCAPED_LINE_BREAK : LINE_BREAK)
  const lines: Line[] = []
  let start = 0
  for (let i = 0; i < parts.length; i += 2) {
    lines.push({ text: hasEscapedLineBreaks ? unescapeSlashes(parts[i]) : parts[i], start })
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

/** Whether the text starts with a name, a colon and a space. A body with a stray colon does not match. */
export function startsWithHeader(text: string): boolean {
  return /^\s*[A-Za-z][\w-]*:[ \xa0]/.test(decodeUtf8Spaces(text))
}

/** Like `startsWithHeader`, but it first skips a prefix that has no letters or digits, such as `> `. */
export function startsWithQuotedHeader(text: string): boolean {
  return startsWithHeader(text.replace(/^[^A-Za-z\d]+/, ''))
}

/**
 * Tells a cleartext signed message from a Base64 block that `encodePem` wrote with the same label. Only cleartext starts
 * with a header or a blank line, and it has no END line. After a header, an END boundary in the middle of a line is
 * part of the message.
 *
 * @param hasMatchingEnd Whether `lines` stops at an END boundary with the same label.
 */
export function isCleartext(lines: Line[], hasMatchingEnd: boolean): boolean {
  const [restOfBeginLine, first, second] = lines
  if (!second || !isBlank(restOfBeginLine)) return false
  if (isBlank(first)) return !hasMatchingEnd
  return isHeaderLine(first) && !(hasMatchingEnd && isBlank(lines[lines.length - 1]))
}

/** Joins each header with its continuation lines. Also returns the index of the first line after the headers. */
function unfold(lines: Line[], style: ArmorStyle): [fields: string[], nextLine: number] {
  // A whole block may be indented, as in YAML.
  const blockIndent = indentOf(lines[1].text)
  const fields: string[] = []
  let endsWithBackslash = false
  let index = 1
  for (; index < lines.length; index++) {
    const line = lines[index]
    const indent = indentOf(line.text)
    // PEM indents a continuation line, and SSH2 ends the line before it with a backslash.
    const isContinuation = endsWithBackslash || (style === 'pem' && indent > blockIndent && !isBlank(line))
    if (!isContinuation && !isHeaderLine(line)) break
    endsWithBackslash = style === 'ssh2' && line.text.endsWith('\\')
    const text = line.text.slice(Math.min(blockIndent, indent), endsWithBackslash ? -1 : undefined)
    if (isContinuation) fields[fields.length - 1] += text
    else fields.push(text)
  }
  return [fields, index]
}

/** If data follows a blank line, the lines before the blank line are the rest of a wrapped header, and not data. */
function hasDataAfterBlankLine(lines: Line[]): boolean {
  const blankLine = lines.findIndex(isBlank)
  return blankLine >= 0 && lines.slice(blankLine).some(({ text }) => /^\s*[^\s=]/.test(decodeUtf8Spaces(text)))
}

/** PEM needs a blank line after its headers, and SSH2 does not. OpenPGP may omit it if the headers are unambiguous. */
function isProperlyTerminated(style: ArmorStyle, fields: string[], following: Line[]): boolean {
  if (following.length === 0) return false
  if (style === 'ssh2' || (following.length > 1 && isBlank(following[0]))) return true
  return style === 'pgp' && fields.every(startsWithHeader) && !hasDataAfterBlankLine(following)
}

function parseHeader(field: string): Header {
  const colon = field.indexOf(':')
  const name = field.slice(indentOf(field), colon)
  const value = field.slice(colon + 1)
  // `trim` would remove the last byte of a UTF-8 character such as `à`, so a non-ASCII name is left untrimmed here.
  // `decodePem` trims it after decoding it.
  return [/[\x80-\xff]/.test(name) ? name : name.trim(), value.slice(indentOf(value))]
}

export interface HeaderSection {
  /** The headers are missing if the section is not properly terminated. */
  headers?: Header[]
  /** The offset of the end of the section from the end of the BEGIN boundary. */
  end: number
}

export function readHeaderSection(lines: Line[], style: ArmorStyle): HeaderSection | undefined {
  if (lines.length < 2 || !isBlank(lines[0]) || !isHeaderLine(lines[1])) return undefined
  const [fields, nextLine] = unfold(lines, style)
  const last = lines[lines.length - 1]
  const end = nextLine < lines.length ? lines[nextLine].start : last.start + last.text.length
  return isProperlyTerminated(style, fields, lines.slice(nextLine))
    ? { headers: fields.map(parseHeader), end }
    : { end }
}
