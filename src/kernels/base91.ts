import { unitAt } from '../core/basics/input.js'
import type { Cursor } from '../core/pump/kernel.js'
import { type BitQueue, digitOf, type Scheme, SKIP } from '../core/pump/scheme.js'

/** A pair holds 14 bits if its low 13 leave room for that below 91 * 91. */
export function pairWidth(bits: number): number {
  const lowBits = bits & ((1 << 13) - 1)
  return lowBits + (1 << 13) < 91 * 91 ? 14 : 13
}

export function newQueue(): BitQueue {
  return { bits: 0, count: 0, lastPair: 0 }
}

export function encodeBase91({ digits }: Scheme, cursor: Cursor<Uint8Array>, queue: BitQueue = newQueue()): void {
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  let { bits, count } = queue
  while (at < end && written + 2 <= limit) {
    bits |= source[at++] << count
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
  queue.bits = bits
  queue.count = count
  cursor.at = at
  cursor.written = written
}

export function decodeBase91({ values }: Scheme, cursor: Cursor, queue: BitQueue = newQueue()): void {
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  let { bits, count, lastPair } = queue
  for (let next = at; next + 2 <= end && written + 2 <= limit; ) {
    const first = digitOf(values, unitAt(source, next++))
    if (first === SKIP) continue
    let second = digitOf(values, unitAt(source, next++))
    while (second === SKIP && next < end) second = digitOf(values, unitAt(source, next++))
    if (first < 0 || second < 0) break
    lastPair = first + second * 91
    bits |= lastPair << count
    for (count += pairWidth(lastPair); count >= 8; count -= 8) {
      target[written++] = bits
      bits >>= 8
    }
    at = next
  }
  queue.bits = bits
  queue.count = count
  queue.lastPair = lastPair
  cursor.at = at
  cursor.written = written
}
