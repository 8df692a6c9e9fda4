/** A radix, and how many of its digits are worked on at once. */
export interface Radix {
  readonly base: number
  /** The digits in a limb, and the number of values that it has. */
  readonly limbDigits: number
  readonly limbSize: number
}

/** So that a limb times a limb, plus a carry, is exact in a double, and so is the quotient's floor. */
const LARGEST_LIMB = 2 ** 26

const radixes: Radix[] = []

export function radixOf(base: number): Radix {
  if (!radixes[base]) {
    let limbDigits = 1
    let limbSize = base
    for (; limbSize * base <= LARGEST_LIMB; limbSize *= base) limbDigits++
    radixes[base] = { base, limbDigits, limbSize }
  }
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

/** Spells `limb` in `values[start..end)`, with zeros in front. */
export function writeLimb(values: Uint8Array, start: number, end: number, base: number, limb: number): void {
  let rest = limb | 0
  for (let at = end - 1; at >= start; at--) {
    const quotient = (rest / base) | 0
    values[at] = rest - quotient * base
    rest = quotient
  }
}
