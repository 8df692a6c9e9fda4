import { unitAt } from '../core/basics/input.js'
import type { Cursor } from '../core/pump/kernel.js'
import { digitOf, reverseBits, type Scheme, SKIP, SKIP_BETWEEN_GROUPS } from '../core/pump/scheme.js'

// At any width, eight digits make as many bytes as a digit has bits. Each half of such a block fits in 24 bits.

export function encodeBits({ digits, radix, bits, isReversed }: Scheme, cursor: Cursor<Uint8Array>): void {
  const mask = radix - 1
  const { source, target } = cursor
  let { at, written } = cursor
  const stop = written + 8 * Math.floor(Math.min((cursor.end - at) / bits, (cursor.limit - written) / 8))
  for (let queue = 0, queued = 0; written < stop; ) {
    for (; queued < 4 * bits; queued += 8)
      queue = (queue << 8) | (isReversed ? reverseBits(source[at++]) : source[at++])
    queued -= 4 * bits
    target[written++] = digits[(queue >> (queued + 3 * bits)) & mask]
    target[written++] = digits[(queue >> (queued + 2 * bits)) & mask]
    target[written++] = digits[(queue >> (queued + bits)) & mask]
    target[written++] = digits[(queue >> queued) & mask]
  }
  cursor.at = at
  cursor.written = written
}

export function decodeBits({ values, bits, isReversed }: Scheme, cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  let filled = written
  // Four digits of an odd width end in the middle of a byte.
  const halfEnd = bits % 2 === 1 ? 4 : 8
  let queue = 0
  let queued = 0
  for (let next = at; next < end && filled < limit; ) {
    let value = digitOf(values, unitAt(source, next++))
    if (value === SKIP || (value === SKIP_BETWEEN_GROUPS && queued === 0)) continue
    if (value < 0) break
    queue = (queue << bits) | value
    // At the start of a half, three more are tried at once. One negative value makes them all negative.
    if (queued % halfEnd === 0 && next + 3 <= end && filled + 3 <= limit) {
      value = (digitOf(values, unitAt(source, next)) << bits) | digitOf(values, unitAt(source, next + 1))
      value = (value << bits) | digitOf(values, unitAt(source, next + 2))
      if (value >= 0) {
        queue = (queue << (3 * bits)) | value
        queued += 3 * bits
        next += 3
      }
    }
    for (queued += bits; queued >= 8; queued -= 8) {
      const byte = (queue >> (queued - 8)) & 0xff
      target[filled++] = isReversed ? reverseBits(byte) : byte
    }
    if (queued === 0) {
      at = next
      written = filled
    }
  }
  while (filled > written) target[--filled] = 0
  cursor.at = at
  cursor.written = written
}
