import { EncodingSizeException } from './errors.js'
import { host } from './host.js'
import type { Bytes, Units } from './input.js'

/** One array is kept between calls, up to this size, because allocating costs more than converting. */
const LARGEST_KEPT = 4 << 20

let kept: Bytes | undefined

function tooLarge(size: number): EncodingSizeException {
  return new EncodingSizeException(`A size of ${size} is too large: use a stream`)
}

/** An array that is `soonFull` need not be zeroed first. */
export function allocate(size: number, soonFull?: boolean): Bytes {
  try {
    return (soonFull && host.allocate?.(size)) || new Uint8Array(size)
  } catch {
    throw tooLarge(size)
  }
}

/** Lends an array of at least `size` units. A call from within a sink or a feed gets another one. */
export function borrow(size: number, isWide?: boolean): Units {
  if (isWide) return new Uint16Array(allocate(size * 2).buffer)
  const bytes = kept
  kept = undefined
  return bytes && bytes.length >= size ? bytes : allocate(size)
}

/** Takes a borrowed array back, and zeroes its first `dirty` units. */
export function giveBack(units: Units, dirty: number): void {
  units.fill(0, 0, dirty)
  if (units instanceof Uint8Array && units.length <= LARGEST_KEPT) kept = units as Bytes
}

export function copyOf(units: Units, count: number): Bytes {
  return units.slice(0, count) as Bytes
}

export function stringOf(units: Units, count: number): string {
  try {
    const text = host.makeString(units, count)
    // Past the longest string, some decoders return an empty one.
    if (text.length === count) return text
  } catch {}
  throw tooLarge(count)
}
