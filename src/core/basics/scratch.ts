import { tooLarge } from '../errors.js'
import { backend } from './backend.js'
import type { Bytes, Units } from './input.js'

/** Two arrays are kept between calls, one for input and one for output, because allocating costs more than converting. */
const kept: Bytes[] = []
const MOST_KEPT = 2
const LARGEST_KEPT = 4 << 20
const SMALLEST_LENT = 1024

/** An array that will be filled to its end need not be zeroed first. */
export function allocate(size: number, willBeFilled?: boolean): Bytes {
  try {
    return willBeFilled ? backend().allocate(size) : new Uint8Array(size)
  } catch {
    throw tooLarge(size)
  }
}

/** Lends an array of at least `size` bytes. A call from within a sink or a feed gets another one. */
export function borrow(size: number): Bytes {
  const bytes = kept.pop()
  return bytes && bytes.length >= size ? bytes : allocate(Math.max(size, SMALLEST_LENT))
}

/** Takes a borrowed array back, and zeroes its first `dirtyBytes`. */
export function giveBack(bytes: Bytes, dirtyBytes: number): void {
  bytes.fill(0, 0, dirtyBytes)
  if (bytes.length <= LARGEST_KEPT && kept.length < MOST_KEPT) kept.push(bytes)
}

/** Copying a view is the cheapest way to a short array, and IDs come in few lengths. */
const LONGEST_VIEW = 64
let viewed: Units | undefined
let views: Units[] = []

/** The same as `units.subarray(0, count)`. */
export function startOf(units: Units, count: number): Units {
  if (count > LONGEST_VIEW || units.length > LARGEST_KEPT) return units.subarray(0, count)
  if (units !== viewed) {
    viewed = units
    views = []
  }
  views[count] ??= units.subarray(0, count)
  return views[count]
}

export function copyOf(units: Units, count: number): Bytes {
  if (count > LONGEST_VIEW && units instanceof Uint8Array) return units.slice(0, count)
  return new Uint8Array(startOf(units, count))
}

export function stringOf(units: Units, count: number): string {
  try {
    const text = backend().makeString(units, count)
    // Past the longest string, some decoders return an empty one.
    if (text.length === count) return text
  } catch {}
  throw tooLarge(count)
}
