export const BYTE_VALUES = 256

/** Several digits that are worked on as one number. */
export interface Limb {
  readonly digits: number
  /** How many values it has. */
  readonly size: number
}

/** A radix, and the limbs that suit it. A short one times a long one is still exact in a double. */
export interface Radix {
  readonly base: number
  readonly short: Limb
  readonly long: Limb
}

function limbOf(base: number, largestSize: number): Limb {
  let digits = 1
  let size = base
  for (; size * base <= largestSize; size *= base) digits++
  return { digits, size }
}

const radixes: Radix[] = []

export function radixOf(base: number): Radix {
  radixes[base] ??= { base, short: limbOf(base, 2 ** 20), long: limbOf(base, 2 ** 32) }
  return radixes[base]
}

/** The digits `[start..end)` of one number, highest first. */
export interface Digits {
  readonly radix: Radix
  readonly values: Uint8Array
  readonly start: number
  readonly end: number
}

/** The value of `values[start..end)`, which must fit a double. */
export function readLimb(values: Uint8Array, start: number, end: number, base: number): number {
  let limb = 0
  for (let at = start; at < end; at++) limb = limb * base + values[at]
  return limb
}

/** Spells a number below 2^32 in `values[start..end)`, with zeros in front. */
export function writeLimb(values: Uint8Array, start: number, end: number, base: number, limb: number): void {
  // As unsigned integers, these divide several times faster than as doubles.
  const divisor = base >>> 0
  let rest = limb >>> 0
  for (let at = end - 1; at >= start; at--) {
    const quotient = base === BYTE_VALUES ? rest >>> 8 : (rest / divisor) >>> 0
    values[at] = rest - Math.imul(quotient, divisor)
    rest = quotient
  }
}
