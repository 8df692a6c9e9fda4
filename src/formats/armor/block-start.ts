// Examines the text after a BEGIN boundary, to find the headers and to decide how the body is read.
import { type Boundary, CLEARTEXT_LABEL, findBoundary } from './boundaries.js'
import {
  DAMAGED_BOUNDARY,
  type Diagnosis,
  DOUBLED_BACKSLASHES,
  HEADERS_TOO_LONG,
  MISPLACED_HEADER,
} from './diagnosis.js'
import type { Dialect } from './dialect.js'
import { startsWithDoubledEscape, startsWithEscape, unescapeLineBreaks } from './escapes.js'
import {
  type Header,
  isCleartext,
  MAX_HEADERS_LENGTH,
  readHeaderSection,
  splitLines,
  startsWithHeader,
} from './headers.js'

/** A block with no colon in this many characters has no headers, so most blocks are never split into lines. */
const MAX_PREVIEW_LENGTH = 512

export interface BlockStart {
  /** Whether the block's line breaks are written as backslash escapes. */
  hasEscapedLineBreaks: boolean
  /** Whether this is a cleartext signed message, which has no body to decode. */
  isCleartext?: boolean
  headers?: Header[]
  /** The index of the body, which is also where `diagnosis` is reported. */
  bodyStart: number
  /** The start of the body, with any escaped line breaks replaced by real ones. */
  bodyPreview: string
  diagnosis?: Diagnosis
}

/**
 * Whether the block may have headers. If so, `readBlockStart` needs `MAX_HEADERS_LENGTH` more characters of lookahead.
 */
export function mayHaveHeaders(text: string, offset: number, begin: Boundary, dialect: Dialect): boolean {
  if (!dialect.isBase64 || begin.style === 'uuencode') return false
  return begin.label === CLEARTEXT_LABEL || text.slice(offset, offset + MAX_PREVIEW_LENGTH).includes(':')
}

/** `offset` is the index after the BEGIN boundary. */
export function readBlockStart(text: string, offset: number, begin: Boundary, dialect: Dialect): BlockStart {
  const preview = text.slice(offset, offset + MAX_PREVIEW_LENGTH)
  const hasEscapedLineBreaks = dialect.isBase64 && startsWithEscape(preview)
  const withRealLineBreaks = (part: string): string => (hasEscapedLineBreaks ? unescapeLineBreaks(part) : part)
  const withoutHeaders = { hasEscapedLineBreaks, bodyStart: offset, bodyPreview: withRealLineBreaks(preview) }
  if (dialect.hasHyphenDigit && /^-+[ \t]*[\r\n]/.test(preview)) {
    return { ...withoutHeaders, diagnosis: DAMAGED_BOUNDARY }
  }
  if (dialect.isBase64 && startsWithDoubledEscape(preview)) return { ...withoutHeaders, diagnosis: DOUBLED_BACKSLASHES }
  if (!mayHaveHeaders(text, offset, begin, dialect)) return withoutHeaders

  const limit = offset + MAX_HEADERS_LENGTH + MAX_PREVIEW_LENGTH
  const next = findBoundary(text, offset)
  const isNextInRange = next !== undefined && next.start < limit
  const lines = splitLines(text.slice(offset, isNextInRange ? next.start : limit), hasEscapedLineBreaks)
  const hasMatchingEnd = isNextInRange && !next.isBegin && next.label === begin.label
  if (begin.label === CLEARTEXT_LABEL && isCleartext(lines, hasMatchingEnd)) {
    return { ...withoutHeaders, isCleartext: true }
  }

  const section = readHeaderSection(lines, begin.style)
  if (section && section.end > MAX_HEADERS_LENGTH) return { ...withoutHeaders, diagnosis: HEADERS_TOO_LONG }
  const bodyStart = section?.headers ? offset + section.end : offset
  const bodyPreview = withRealLineBreaks(text.slice(bodyStart, bodyStart + MAX_PREVIEW_LENGTH))
  const diagnosis = startsWithHeader(bodyPreview) ? MISPLACED_HEADER : undefined
  return { hasEscapedLineBreaks, headers: section?.headers, bodyStart, bodyPreview, diagnosis }
}
