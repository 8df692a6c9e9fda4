import { type CodecTables, digitAt, SKIP } from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'

// A group is eight pairs of digits, so the number of bytes in a group equals the number of bits in a pair.

export function encodePairs({ digits, radix, groupBytes: bits }: CodecTables, cursor: Cursor<Uint8Array>): void {
  const { source, target } = cursor
  let { offset, written } = cursor
  const stop =
    written + 16 * Math.min(Math.floor((cursor.end - offset) / bits), Math.floor((cursor.limit - written) / 16))
  // Multiplying by this and shifting is an exact division by the radix, for any number below 2^13.
  const inverse = Math.ceil((1 << 22) / radix)
  let bitBuffer = 0
  let bitCount = 0
  for (; written < stop; written += 2) {
    for (; bitCount < bits; bitCount += 8) bitBuffer = (bitBuffer << 8) | source[offset++]
    bitCount -= bits
    const pair = (bitBuffer >> bitCount) & ((1 << bits) - 1)
    const first = Math.imul(pair, inverse) >> 22
    target[written] = digits[first]
    target[written + 1] = digits[pair - first * radix]
  }
  cursor.offset = offset
  cursor.written = written
}

export function decodePairs({ values, radix, groupBytes: bits }: CodecTables, cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  let next = offset
  let filled = written
  let bitBuffer = 0
  let bitCount = 0
  while (next + 2 <= end && written + bits <= limit) {
    const first = digitAt(values, source, next++)
    if (first === SKIP) continue
    let second = digitAt(values, source, next++)
    while (second === SKIP && next < end) second = digitAt(values, source, next++)
    const pair = first * radix + second
    if (first < 0 || second < 0 || pair >= 1 << bits) break
    bitBuffer = (bitBuffer << bits) | pair
    for (bitCount += bits; bitCount >= 8; bitCount -= 8) target[filled++] = bitBuffer >> (bitCount - 8)
    if (bitCount === 0) {
      offset = next
      written = filled
    }
  }
  while (filled > written) target[--filled] = 0
  cursor.offset = offset
  cursor.written = written
}
