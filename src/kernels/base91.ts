// The JavaScript kernels for basE91.
import { type BitBuffer, type CodecTables, digitAt, NOT_A_DIGIT, SKIP } from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'
import { readFourChars, readFourUnits } from './four-digits.js'

/** A pair of digits encodes 14 bits if the 14th bit cannot push its value past 91 * 91, and otherwise 13. */
export function pairWidth(bits: number): number {
  const lowBits = bits & ((1 << 13) - 1)
  return lowBits + (1 << 13) < 91 * 91 ? 14 : 13
}

export function newBitBuffer(): BitBuffer {
  return { bits: 0, count: 0, lastPair: 0 }
}

export function encodeBase91(
  { digits }: CodecTables,
  cursor: Cursor<Uint8Array>,
  pending: BitBuffer = newBitBuffer(),
): void {
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  let { bits, count } = pending
  while (offset < end && written + 2 <= limit) {
    bits |= source[offset++] << count
    count += 8
    if (count < 14) continue
    const width = pairWidth(bits)
    const pair = bits & ((1 << width) - 1)
    const second = (pair / 91) | 0
    target[written++] = digits[pair - second * 91]
    target[written++] = digits[second]
    bits >>= width
    count -= width
  }
  pending.bits = bits
  pending.count = count
  cursor.offset = offset
  cursor.written = written
}

export function decodeBase91({ values }: CodecTables, cursor: Cursor, pending: BitBuffer = newBitBuffer()): void {
  const { source, end, target, limit } = cursor
  const isString = typeof source === 'string'
  let { offset, written } = cursor
  let { bits, count, lastPair } = pending
  while (offset + 4 <= end && written + 4 <= limit) {
    let next = offset + 4
    let digits = isString ? readFourChars(values, 7, source, offset) : readFourUnits(values, 7, source, offset)
    if (digits < 0) {
      // Collect the four digits one at a time, without the skipped characters.
      digits = 0
      next = offset
      for (let found = 0; found < 4 && digits >= 0; ) {
        const value = next < end ? digitAt(values, source, next++) : NOT_A_DIGIT
        if (value === SKIP) continue
        digits = (digits << 7) | value
        found++
      }
      if (digits < 0) break
    }
    for (let shift = 14; shift >= 0; shift -= 14) {
      lastPair = ((digits >> (shift + 7)) & 127) + ((digits >> shift) & 127) * 91
      bits |= lastPair << count
      count += pairWidth(lastPair)
      // A pair completes one byte or two, and a branch on that is often mispredicted. If there is only one, the second
      // store overwrites the first.
      target[written + (count >> 4)] = bits >> 8
      target[written] = bits
      written += count >> 3
      bits >>= count & ~7
      count &= 7
    }
    offset = next
  }
  pending.bits = bits
  pending.count = count
  pending.lastPair = lastPair
  cursor.offset = offset
  cursor.written = written
}
