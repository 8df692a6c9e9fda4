// The character classes and lengths of RFC 2045, section 6.7.
import { MAX_ASCII, SPACE, TAB } from '../../../core/basics/characters.js'

/** Marks a field that has no character or position in it. */
export const NONE = -1

/** An escape is an `=` and two hexadecimal digits. */
export const ESCAPE_LENGTH = 3
/** A soft line break is an `=` and CRLF. It splits a long line, and is not part of the data. */
export const SOFT_BREAK_LENGTH = 3
/** The limit that the RFC sets. It includes the `=` of a soft line break, but not the CRLF. */
export const MAX_LINE_LENGTH = 76
/** The encoder reserves the last column for the `=` of a soft line break. */
export const MAX_LINE_CONTENT = MAX_LINE_LENGTH - 1

/** Line breaks are not whitespace in this format. */
export function isWhitespace(code: number): boolean {
  return code === SPACE || code === TAB
}

export function isVisible(code: number): boolean {
  return code > SPACE && code < MAX_ASCII
}
