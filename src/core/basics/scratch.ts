// Scratch memory is a temporary array that a call borrows from a pool. To wipe memory is to overwrite it with zeros.
import { tooLargeError } from '../errors.js'
import { backend } from './backend.js'
import type { Bytes, UnitArray } from './input.js'

/** Two arrays are kept between calls, one for input and one for output, because allocating costs more than converting. */
const pool: Bytes[] = []
const MAX_POOLED_ARRAYS = 2
/** Larger arrays are not kept, so that one large call does not pin its memory forever. */
const MAX_POOLED_SIZE = 4 << 20
/** Small requests are rounded up, so that one array serves all short messages. */
const MIN_SCRATCH_SIZE = 1024

/**
 * Throws an `EncodingSizeException` if there is not enough memory. With `willBeFilled`, the array may be uninitialized.
 */
export function allocate(size: number, willBeFilled?: boolean): Bytes {
  try {
    return willBeFilled ? backend().allocate(size) : new Uint8Array(size)
  } catch {
    throw tooLargeError(size)
  }
}

/** Returns a temporary array of at least `size` bytes. Nested calls, as from a sink or a feed, get different arrays. */
export function borrowScratch(size: number): Bytes {
  const bytes = pool.pop()
  return bytes && bytes.length >= size ? bytes : allocate(Math.max(size, MIN_SCRATCH_SIZE))
}

/** Returns a borrowed array to the pool, after zeroing its first `dirtyBytes` bytes. */
export function releaseScratch(bytes: Bytes, dirtyBytes: number): void {
  bytes.fill(0, 0, dirtyBytes)
  if (bytes.length <= MAX_POOLED_SIZE && pool.length < MAX_POOLED_ARRAYS) pool.push(bytes)
}

export function copyBytes(units: UnitArray, count: number): Bytes {
  if (count === units.length) return new Uint8Array(units)
  return units instanceof Uint8Array ? units.slice(0, count) : new Uint8Array(units.subarray(0, count))
}

export function unitsToString(units: UnitArray, count: number): string {
  try {
    const text = backend().makeString(units, count)
    // Above the maximum string length, some versions of `TextDecoder` return an empty string instead of throwing.
    if (text.length === count) return text
  } catch {}
  throw tooLargeError(count)
}
