import { type BitBuffer, type CodecTables, digitAt, SKIP } from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'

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
  let { offset, written } = cursor
  let { bits, count, lastPair } = pending
  for (let next = offset; next + 2 <= end && written + 2 <= limit; ) {
    const first = digitAt(values, source, next++)
    if (first === SKIP) continue
    let second = digitAt(values, source, next++)
    while (second === SKIP && next < end) second = digitAt(values, source, next++)
    if (first < 0 || second < 0) break
    lastPair = first + second * 91
    bits |= lastPair << count
    for (count += pairWidth(lastPair); count >= 8; count -= 8) {
      target[written++] = bits
      bits >>= 8
    }
    offset = next
  }
  pending.bits = bits
  pending.count = count
  pending.lastPair = lastPair
  cursor.offset = offset
  cursor.written = written
}
