import { type Digits, readLimb, writeLimb } from './radix.js'

/** Enough for any key, and kept between calls. */
const KEPT_LIMBS = 128
let kept: Int32Array | undefined

/** Changes radix as on paper, but several digits at a time. The time is quadratic, and nothing is left behind. */
export function convertByLimbs(from: Digits, to: Digits): void {
  const { base, limbDigits, limbSize } = to.radix
  const limbCount = Math.ceil((to.end - to.start) / limbDigits)
  kept ??= new Int32Array(KEPT_LIMBS)
  // The lowest comes first.
  const limbs = limbCount <= KEPT_LIMBS ? kept : new Int32Array(limbCount)
  const step = from.radix.limbDigits
  const factor = from.radix.limbSize
  let used = 0
  // The first limb takes the digits that are left over.
  for (let at = from.start, end = at + ((from.end - at) % step); end <= from.end; at = end, end += step) {
    let carry = readLimb(from.values, at, end, from.radix.base)
    for (let i = 0; i < used || carry > 0; i++) {
      const product = limbs[i] * factor + carry
      carry = Math.floor(product / limbSize)
      limbs[i] = product - carry * limbSize
      if (i === used) used++
    }
  }
  for (let i = 0, end = to.end; i < limbCount; i++, end -= limbDigits) {
    writeLimb(to.values, Math.max(to.start, end - limbDigits), end, base, limbs[i])
    limbs[i] = 0
  }
}
