// From the text behind the comma of a data URL to its bytes, in the steps of the WHATWG URL standard.
import { backend } from '../../core/basics/backend.js'
import {
  CARRIAGE_RETURN,
  isHighSurrogate,
  isLowSurrogate,
  LINE_FEED,
  SPACE,
  TAB,
} from '../../core/basics/characters.js'
import { MAX_UTF8_BYTES_PER_CODE_UNIT } from '../../core/basics/data.js'
import { codeAt, indexOfCode, isByteArray, sliceText, type TextInput } from '../../core/basics/input.js'
import { borrowScratch, releaseScratch } from '../../core/basics/scratch.js'
import { codePointOf, utf8Byte, utf8Length } from '../../kernels/utf8.js'

export const NUMBER_SIGN = 0x23
export const PERCENT_SIGN = 0x25
export const ESCAPE_LENGTH = 3

const DIGIT_ZERO = 0x30
const LETTER_A = 0x61
const LOWER_CASE = 0x20
const REPLACEMENT_CHARACTER = 0xfffd

/** A URL loses these wherever they stand. */
const DELETED = [TAB, LINE_FEED, CARRIAGE_RETURN]

export function isDeleted(code: number): boolean {
  return code === TAB || code === LINE_FEED || code === CARRIAGE_RETURN
}

/** The value of a hexadecimal digit, or -1. */
export function hexValue(code: number): number {
  const digit = code - DIGIT_ZERO
  if (digit >= 0 && digit < 10) return digit
  const letter = (code | LOWER_CASE) - LETTER_A
  return letter >= 0 && letter < 6 ? 10 + letter : -1
}

/** A URL loses the spaces and controls that end it. */
export function trimmedLength(text: TextInput): number {
  let end = text.length
  while (end > 0 && codeAt(text, end - 1) <= SPACE) end--
  return end
}

/** Works in place on `bytes[0..count)`, and returns the new count. */
export function dropDeleted(bytes: Uint8Array, count: number): number {
  let written = 0
  for (let at = 0; at < count; at++) if (!isDeleted(bytes[at])) bytes[written++] = bytes[at]
  return written
}

let hexValues: Int8Array | undefined

/** Works in the same way. A `%` that starts no escape stands for itself. */
export function undoEscapes(bytes: Uint8Array, count: number): number {
  hexValues ??= new Int8Array(256).map((_, code) => hexValue(code))
  const values = hexValues
  let written = 0
  for (let at = 0; at < count; ) {
    const byte = bytes[at++]
    const value = byte === PERCENT_SIGN && at + 1 < count ? (values[bytes[at]] << 4) | values[bytes[at + 1]] : -1
    if (value < 0) bytes[written++] = byte
    else {
      bytes[written++] = value
      at += 2
    }
  }
  return written
}

/** Text in bytes is taken as it is. Any other becomes UTF-8, with U+FFFD for a lone surrogate. */
function writeBytes(text: TextInput, target: Uint8Array): number {
  const { writeUtf8 } = backend()
  if (typeof text === 'string' && writeUtf8) return writeUtf8(text, target)
  if (isByteArray(text)) {
    target.set(text)
    return text.length
  }
  let written = 0
  for (let at = 0; at < text.length; ) {
    let point = codeAt(text, at++)
    if (isHighSurrogate(point) && at < text.length && isLowSurrogate(codeAt(text, at))) {
      point = codePointOf(point, codeAt(text, at++))
    } else if (isHighSurrogate(point) || isLowSurrogate(point)) point = REPLACEMENT_CHARACTER
    for (let i = 0, length = utf8Length(point); i < length; i++) target[written++] = utf8Byte(point, length, i)
  }
  return written
}

/** Lends `use` the bytes that a whole body stands for. */
export function withUnescaped<T>(body: TextInput, use: (bytes: Uint8Array) => T): T {
  const fragment = indexOfCode(body, NUMBER_SIGN)
  const text = sliceText(body, 0, fragment < 0 ? trimmedLength(body) : fragment)
  const has = (code: number): boolean => indexOfCode(text, code) >= 0
  const bytes = borrowScratch(text.length * (isByteArray(text) ? 1 : MAX_UTF8_BYTES_PER_CODE_UNIT))
  const length = writeBytes(text, bytes)
  try {
    const count = DELETED.some(has) ? dropDeleted(bytes, length) : length
    return use(bytes.subarray(0, has(PERCENT_SIGN) ? undoEscapes(bytes, count) : count))
  } finally {
    releaseScratch(bytes, length)
  }
}
