import { EncodingSizeException } from './errors.js'
import { host } from './host.js'
import type { Bytes, Units } from './input.js'

/** One array is kept between calls, up to this size, because allocating costs more than converting. */
export const LARGEST_KEPT = 4 << 20

let kept: Bytes | undefined

export function tooLarge(size: number): EncodingSizeException {
  return new EncodingSizeException(`A result of ${size} units is too large for this engine: use a stream`)
}

export function allocate(size: number): Bytes {
  try {
    return host.allocate(size)
  } catch {
    throw tooLarge(size)
  }
}

/** Lends an array of at least `size` units. A call from within a sink or a feed gets another one. */
export function borrow(size: number, isWide?: boolean): Units {
  const byteSize = isWide ? size * 2 : size
  let bytes = kept
  if (bytes && bytes.length >= byteSize) kept = undefined
  else if (byteSize > LARGEST_KEPT) bytes = allocate(byteSize)
  else bytes = new Uint8Array(1 << (32 - Math.clz32((byteSize - 1) | 1023) || 10))
  return isWide ? new Uint16Array(bytes.buffer) : bytes
}

/** Takes a borrowed array back, and zeroes its first `dirty` units. */
export function giveBack(units: Units, dirty: number): void {
  units.fill(0, 0, dirty)
  if (units.byteLength > LARGEST_KEPT || (kept && kept.length >= units.byteLength)) return
  kept = (units instanceof Uint8Array ? units : new Uint8Array(units.buffer)) as Bytes
}

export function copyOf(units: Units, count: number): Bytes {
  const copy = allocate(count)
  copy.set(units.subarray(0, count))
  return copy
}

export function stringOf(units: Units, count: number): string {
  try {
    const text = host.makeString(units, count)
    // Past the longest string, some decoders return an empty one.
    if (text.length === count) return text
  } catch {}
  throw tooLarge(count)
}
