import { unitAt } from '../core/input.js'
import type { Cursor } from '../core/kernel.js'
import { digitOf, reverseBits, type Scheme, SKIP } from './scheme.js'

// At any width, eight digits make as many bytes as a digit has bits. Each half of such a block fits in 24 bits.

export function encodeBits({ digits, radix, isReversed }: Scheme, cursor: Cursor): void {
  const bits = 31 - Math.clz32(radix)
  const mask = radix - 1
  const source = cursor.source as Uint8Array
  const { target } = cursor
  let { at, written } = cursor
  const stop = written + 8 * Math.min(Math.floor((cursor.end - at) / bits), Math.floor((cursor.limit - written) / 8))
  let queue = 0
  let queued = 0
  for (; written < stop; written += 4) {
    for (; queued < 4 * bits; queued += 8)
      queue = (queue << 8) | (isReversed ? reverseBits(source[at++]) : source[at++])
    queued -= 4 * bits
    const half = queue >> queued
    target[written] = digits[(half >> (3 * bits)) & mask]
    target[written + 1] = digits[(half >> (2 * bits)) & mask]
    target[written + 2] = digits[(half >> bits) & mask]
    target[written + 3] = digits[half & mask]
  }
  cursor.at = at
  cursor.written = written
}

export function decodeBits({ values, radix, isReversed }: Scheme, cursor: Cursor): void {
  const bits = 31 - Math.clz32(radix)
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  const digit = (index: number): number => digitOf(values, unitAt(source, index))
  while (at + 8 <= end && written + bits <= limit) {
    // One negative value makes its half negative.
    let high = (((((digit(at) << bits) | digit(at + 1)) << bits) | digit(at + 2)) << bits) | digit(at + 3)
    let low = (((((digit(at + 4) << bits) | digit(at + 5)) << bits) | digit(at + 6)) << bits) | digit(at + 7)
    let next = at + 8
    if ((high | low) < 0) {
      let count = 0
      for (next = at, high = low = 0; count < 8 && next < end; next++) {
        const value = digit(next)
        if (value === SKIP) continue
        if (value < 0) break
        if (count++ < 4) high = (high << bits) | value
        else low = (low << bits) | value
      }
      if (count < 8) break
    }
    at = next
    let queued = 4 * bits
    for (; queued >= 8; queued -= 8) target[written++] = high >> (queued - 8)
    low |= high << (4 * bits)
    for (queued += 4 * bits; queued >= 8; queued -= 8) target[written++] = low >> (queued - 8)
  }
  if (isReversed) for (let i = cursor.written; i < written; i++) target[i] = reverseBits(target[i])
  cursor.at = at
  cursor.written = written
}
