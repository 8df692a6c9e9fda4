import { type Digits, readLimb, writeLimb } from './radix.js'

/** Enough for any key, and kept between calls. */
const KEPT_LIMBS = 128
let kept: Float64Array | undefined

/** Changes radix as on paper, but several digits at a time. The time is quadratic, and nothing is left behind. */
export function convertByLimbs(from: Digits, to: Digits): void {
  const { digits: step, size: factor } = from.radix.short
  const { digits: limbDigits, size: limbSize } = to.radix.long
  const limbCount = Math.ceil((to.end - to.start) / limbDigits)
  kept ??= new Float64Array(KEPT_LIMBS)
  // The lowest comes first.
  const limbs = limbCount <= KEPT_LIMBS ? kept : new Float64Array(limbCount)
  // Multiplying by this gives the quotient, or one less where there is no remainder.
  const inverse = 1 / limbSize
  let used = 0
  // The first step takes the digits that are left over.
  for (let at = from.start, end = at + ((from.end - at) % step); end <= from.end; at = end, end += step) {
    let carry = readLimb(from.values, at, end, from.radix.base)
    // A carry is added after the division, so that no division waits for another. That can leave a limb a little too
    // large, but never twice its size, since the factor is far smaller.
    for (let i = 0; i < used; i++) {
      const product = limbs[i] * factor
      const overflow = Math.floor(product * inverse)
      limbs[i] = product - overflow * limbSize + carry
      carry = overflow
    }
    if (carry > 0) limbs[used++] = carry
  }
  for (let i = 0, end = to.end, carry = 0; i < limbCount; i++, end -= limbDigits) {
    const limb = limbs[i] + carry
    carry = limb < limbSize ? 0 : 1
    writeLimb(to.values, Math.max(to.start, end - limbDigits), end, to.radix.base, limb - carry * limbSize)
    limbs[i] = 0
  }
}
