import { unitAt } from '../core/basics/input.js'
import type { Cursor } from '../core/pump/kernel.js'
import { digitOf, type Scheme, SKIP } from '../core/pump/scheme.js'

// Eight pairs make as many bytes as a pair has bits.

export function encodePairs({ digits, radix, groupBytes: bits }: Scheme, cursor: Cursor<Uint8Array>): void {
  const { source, target } = cursor
  let { at, written } = cursor
  const stop = written + 16 * Math.min(Math.floor((cursor.end - at) / bits), Math.floor((cursor.limit - written) / 16))
  // Multiplying by this divides exactly, for any number below 2^13.
  const inverse = Math.ceil((1 << 22) / radix)
  let queue = 0
  let queued = 0
  for (; written < stop; written += 2) {
    for (; queued < bits; queued += 8) queue = (queue << 8) | source[at++]
    queued -= bits
    const pair = (queue >> queued) & ((1 << bits) - 1)
    const first = Math.imul(pair, inverse) >> 22
    target[written] = digits[first]
    target[written + 1] = digits[pair - first * radix]
  }
  cursor.at = at
  cursor.written = written
}

export function decodePairs({ values, radix, groupBytes: bits }: Scheme, cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  let next = at
  let filled = written
  let queue = 0
  let queued = 0
  while (next + 2 <= end && written + bits <= limit) {
    const first = digitOf(values, unitAt(source, next++))
    if (first === SKIP) continue
    let second = digitOf(values, unitAt(source, next++))
    while (second === SKIP && next < end) second = digitOf(values, unitAt(source, next++))
    const pair = first * radix + second
    if (first < 0 || second < 0 || pair >= 1 << bits) break
    queue = (queue << bits) | pair
    for (queued += bits; queued >= 8; queued -= 8) target[filled++] = queue >> (queued - 8)
    if (queued === 0) {
      at = next
      written = filled
    }
  }
  while (filled > written) target[--filled] = 0
  cursor.at = at
  cursor.written = written
}
