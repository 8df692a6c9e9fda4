// What follows a BEGIN boundary decides how its block is read.
import { type Boundary, findBoundary, SIGNED_LABEL } from './boundaries.js'
import { DAMAGED_BOUNDARY, type Damage, DOUBLED_BACKSLASHES, LONG_HEADERS, STRAY_HEADER } from './damage.js'
import type { Dialect } from './dialect.js'
import { opensWithDoubledEscape, opensWithEscape, withRealLineEnds } from './escapes.js'
import { type Header, isSignedText, LONGEST_HEADERS, linesOf, opensWithHeader, readHeaders } from './headers.js'

/** How much shows whether a block can have headers: the colon of the first has to lie within it. */
const GLANCE = 512

export interface Opening {
  isEscaped: boolean
  /** Whether clear-signed text follows, which is no block. */
  isSignedText?: boolean
  headers?: Header[]
  /** Where the body starts, and any damage. */
  bodyStart: number
  /** The start of the body, with any escaped line breaks replaced by real ones. */
  glance: string
  damage?: Damage
}

/** Whether the opening depends on as much text as headers can fill. */
export function isLongOpening(text: string, at: number, { style, label }: Boundary, { isBase64 }: Dialect): boolean {
  return isBase64 && style !== 'uuencode' && (label === SIGNED_LABEL || text.slice(at, at + GLANCE).includes(':'))
}

/** Reads on from the end of the BEGIN boundary, which is at `at`. */
export function readOpening(text: string, at: number, begin: Boundary, dialect: Dialect): Opening {
  const glance = text.slice(at, at + GLANCE)
  const isEscaped = dialect.isBase64 && opensWithEscape(glance)
  const unescaped = (part: string): string => (isEscaped ? withRealLineEnds(part) : part)
  const plain = { isEscaped, bodyStart: at, glance: unescaped(glance) }
  if (dialect.hasHyphenDigit && /^-+[ \t]*[\r\n]/.test(glance)) return { ...plain, damage: DAMAGED_BOUNDARY }
  if (dialect.isBase64 && opensWithDoubledEscape(glance)) return { ...plain, damage: DOUBLED_BACKSLASHES }
  if (!isLongOpening(text, at, begin, dialect)) return plain

  const reach = at + LONGEST_HEADERS + GLANCE
  const next = findBoundary(text, at)
  const isNear = next !== undefined && next.start < reach
  const lines = linesOf(text.slice(at, isNear ? next.start : reach), isEscaped)
  const meetsOwnEnd = isNear && !next.isBegin && next.label === begin.label
  if (begin.label === SIGNED_LABEL && isSignedText(lines, meetsOwnEnd)) return { ...plain, isSignedText: true }

  const headers = readHeaders(lines, begin.style)
  if (headers && headers.end > LONGEST_HEADERS) return { ...plain, damage: LONG_HEADERS }
  const bodyStart = headers?.list ? at + headers.end : at
  const body = unescaped(text.slice(bodyStart, bodyStart + GLANCE))
  const damage = opensWithHeader(body) ? STRAY_HEADER : undefined
  return { isEscaped, headers: headers?.list, bodyStart, glance: body, damage }
}
