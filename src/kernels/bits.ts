// Eight digits of n bits make a block of n bytes. `last` has the last four bytes of a block, and `top` any before them.
// The code for a block is unrolled, because a loop over its bytes takes 50% longer.
import { backend } from '../core/basics/backend.js'
import type { TextInput, UnitArray } from '../core/basics/input.js'
import {
  type CodecTables,
  digitAt,
  NOT_A_DIGIT,
  reverseBits,
  SKIP,
  SKIP_BETWEEN_GROUPS,
} from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'
import { runOnText } from '../core/pump/on-run.js'
import { readFourChars, readFourUnits } from './four-digits.js'

/** Encodes `count` blocks. The target must have space for them. */
export function encodeBlocks(
  { digits, bits, isLsbFirst }: CodecTables,
  source: Uint8Array,
  offset: number,
  count: number,
  target: UnitArray,
  written: number,
): void {
  const mask = (1 << bits) - 1
  const twice = 2 * bits
  const thrice = 3 * bits
  for (const stop = written + 8 * count; written < stop; written += 8) {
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
    const first = (top << (32 - 4 * bits)) | (last >>> (4 * bits))
    target[written] = digits[(first >> thrice) & mask]
    target[written + 1] = digits[(first >> twice) & mask]
    target[written + 2] = digits[(first >> bits) & mask]
    target[written + 3] = digits[first & mask]
    target[written + 4] = digits[(last >> thrice) & mask]
    target[written + 5] = digits[(last >> twice) & mask]
    target[written + 6] = digits[(last >> bits) & mask]
    target[written + 7] = digits[last & mask]
  }
}

export function encodeBits(tables: CodecTables, cursor: Cursor<Uint8Array>): void {
  const { source, offset, end, target, written, limit } = cursor
  const count = Math.floor(Math.min((end - offset) / tables.bits, (limit - written) / 8))
  encodeBlocks(tables, source, offset, count, target, written)
  cursor.offset += count * tables.bits
  cursor.written += count * 8
}

/** Decodes up to `count` blocks, stopping at the first that has anything but digits. Returns how many it decoded. */
function decodeBlocks(
  { values, bits }: CodecTables,
  text: TextInput,
  offset: number,
  count: number,
  target: UnitArray,
  written: number,
): number {
  const isString = typeof text === 'string'
  for (let done = 0; done < count; done++, offset += 8) {
    const high = isString ? readFourChars(values, bits, text, offset) : readFourUnits(values, bits, text, offset)
    const low = isString ? readFourChars(values, bits, text, offset + 4) : readFourUnits(values, bits, text, offset + 4)
    if ((high | low) < 0) return done
    const top = high >> (32 - 4 * bits)
    const last = (high << (4 * bits)) | low
    if (bits > 5) target[written++] = top >> 8
    if (bits > 4) target[written++] = top
    if (bits > 3) target[written++] = last >> 24
    if (bits > 2) target[written++] = last >> 16
    if (bits > 1) target[written++] = last >> 8
    target[written++] = last
  }
  return count
}

/** Decodes whole groups from `text[start..end)`. Around skipped characters, it reads one digit at a time. */
export function decodeGroups(
  tables: CodecTables,
  text: TextInput,
  start: number,
  end: number,
  output: UnitArray,
): { read: number; written: number } {
  const { values, bits } = tables
  let groupEnd = start
  let written = 0
  let filled = 0
  for (let index = start, bitBuffer = 0, bitCount = 0; index < end && filled < output.length; ) {
    const value = digitAt(values, text, index)
    if (value < 0) {
      if (value !== SKIP && (value !== SKIP_BETWEEN_GROUPS || bitCount > 0)) break
      index++
      continue
    }
    const maxBlocks = bitCount === 0 ? Math.min(((end - index) / 8) | 0, ((output.length - filled) / bits) | 0) : 0
    const blocks = maxBlocks > 0 ? decodeBlocks(tables, text, index, maxBlocks, output, filled) : 0
    if (blocks > 0) {
      index += 8 * blocks
      filled += bits * blocks
    } else {
      index++
      bitBuffer = (bitBuffer << bits) | value
      bitCount += bits
      if (bitCount < 8) continue
      bitCount -= 8
      output[filled++] = bitBuffer >> bitCount
      if (bitCount > 0) continue
    }
    groupEnd = index
    written = filled
  }
  while (filled > written) output[--filled] = 0
  if (tables.isLsbFirst) for (let i = 0; i < written; i++) output[i] = reverseBits(output[i])
  return { read: groupEnd - start, written }
}

/** For a shorter run, the feed is faster than setting up the kernel. */
const MIN_RUN_LENGTH = 16

export function decodeBits(tables: CodecTables, cursor: Cursor): void {
  const { source, offset, end, target, written, limit } = cursor
  const stop = Math.min(end, offset + 8 * Math.floor((limit - written) / tables.bits))
  for (let i = offset; i < offset + MIN_RUN_LENGTH; i++) {
    if (i === stop || digitAt(tables.values, source, i) === NOT_A_DIGIT) return
  }
  if (typeof source === 'string' && backend().copiesTextCheaply) {
    cursor.end = stop
    runOnText((bytes, output) => decodeGroups(tables, bytes, 0, bytes.length, output), cursor)
    cursor.end = end
    return
  }
  const counts = decodeGroups(tables, source, offset, stop, target.subarray(written, limit))
  cursor.offset += counts.read
  cursor.written += counts.written
}
