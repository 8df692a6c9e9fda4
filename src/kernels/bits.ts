// Eight digits of n bits make a block of n bytes. `last` has the last four bytes of a block, and `top` any before them.
// The code for a block is unrolled, because a loop over its bytes takes 50% longer.
import { codeAt, type UnitArray } from '../core/basics/input.js'
import {
  type CodecTables,
  digitValue,
  NOT_A_DIGIT,
  reverseBits,
  SKIP,
  SKIP_BETWEEN_GROUPS,
} from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'
import { type OnRun, runOnText } from '../core/pump/on-run.js'

function writeFourDigits(digits: Uint8Array, bits: number, value: number, target: UnitArray, index: number): void {
  const mask = (1 << bits) - 1
  target[index] = digits[(value >> (3 * bits)) & mask]
  target[index + 1] = digits[(value >> (2 * bits)) & mask]
  target[index + 2] = digits[(value >> bits) & mask]
  target[index + 3] = digits[value & mask]
}

export function encodeBits({ digits, bits, isLsbFirst }: CodecTables, cursor: Cursor<Uint8Array>): void {
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  for (; offset + bits <= end && written + 8 <= limit; written += 8) {
    let top = 0
    let last = 0
    if (bits > 5) top = source[offset++] << 8
    if (bits > 4) top |= source[offset++]
    if (bits > 3) last = source[offset++] << 24
    if (bits > 2) last |= source[offset++] << 16
    if (bits > 1) last |= source[offset++] << 8
    last |= source[offset++]
    if (isLsbFirst) {
      top = reverseBits(top)
      last = reverseBits(last)
    }
    writeFourDigits(digits, bits, (top << (32 - 4 * bits)) | (last >>> (4 * bits)), target, written)
    writeFourDigits(digits, bits, last, target, written + 4)
  }
  cursor.offset = offset
  cursor.written = written
}

/** The result is negative if any of the characters is not a digit. */
function readFourDigits(values: Int8Array, bits: number, text: Uint8Array, index: number): number {
  const first = (values[text[index]] << bits) | values[text[index + 1]]
  const second = (values[text[index + 2]] << bits) | values[text[index + 3]]
  return (first << (2 * bits)) | second
}

function decodeBytes(
  { values, bits, isLsbFirst }: CodecTables,
  text: Uint8Array,
  output: Uint8Array,
): ReturnType<OnRun> {
  let read = 0
  let written = 0
  let filled = 0
  for (let index = 0, bitBuffer = 0, bitCount = 0; index < text.length && filled < output.length; ) {
    const isAtBlock = bitCount === 0 && index + 8 <= text.length && filled + bits <= output.length
    const high = isAtBlock ? readFourDigits(values, bits, text, index) : -1
    const low = high < 0 ? -1 : readFourDigits(values, bits, text, index + 4)
    if (low >= 0) {
      const top = high >> (32 - 4 * bits)
      const last = (high << (4 * bits)) | low
      if (bits > 5) output[filled++] = top >> 8
      if (bits > 4) output[filled++] = top
      if (bits > 3) output[filled++] = last >> 24
      if (bits > 2) output[filled++] = last >> 16
      if (bits > 1) output[filled++] = last >> 8
      output[filled++] = last
      index += 8
    } else {
      const value = values[text[index++]]
      if (value === SKIP || (value === SKIP_BETWEEN_GROUPS && bitCount === 0)) continue
      if (value < 0) break
      bitBuffer = (bitBuffer << bits) | value
      bitCount += bits
      if (bitCount < 8) continue
      bitCount -= 8
      output[filled++] = bitBuffer >> bitCount
      if (bitCount > 0) continue
    }
    read = index
    written = filled
  }
  while (filled > written) output[--filled] = 0
  if (isLsbFirst) for (let i = 0; i < written; i++) output[i] = reverseBits(output[i])
  return { read, written }
}

/** For a shorter run, the feed is faster than copying the text to bytes. */
const MIN_RUN_LENGTH = 16

/** Reading bytes is so much faster than reading a string that it pays to copy the text first. */
export function decodeBits(tables: CodecTables, cursor: Cursor): void {
  const { source, offset, end } = cursor
  const stop = Math.min(end, offset + 8 * Math.floor((cursor.limit - cursor.written) / tables.bits))
  for (let i = offset; i < offset + MIN_RUN_LENGTH; i++) {
    if (i === stop || digitValue(tables.values, codeAt(source, i)) === NOT_A_DIGIT) return
  }
  cursor.end = stop
  runOnText((text, output) => decodeBytes(tables, text, output), cursor)
  cursor.end = end
}
