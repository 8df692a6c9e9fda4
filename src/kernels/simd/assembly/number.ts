// Converts the digits of a number to its bytes. One step with 64-bit integers replaces three with the doubles of
// JavaScript.
import { DIGIT_VALUES, INPUT, OUTPUT } from './memory'

/** The text is no longer needed, so its region is reused for the number, in 32-bit limbs with the lowest first. */
const LIMBS: i32 = INPUT

/** Turns DIGIT_VALUES into OUTPUT, with a zero byte for each leading zero digit, and returns its length. */
export function joinNumber(radix: u64, count: i32): i32 {
  let zeros = 0
  while (zeros < count && load<u8>(zeros, DIGIT_VALUES) === 0) store<u8>(zeros++, 0, OUTPUT)
  let size = 0
  for (let offset = zeros; offset < count; ) {
    let carry: u64 = 0
    let factor: u64 = 1
    for (; offset < count && factor * radix <= u32.MAX_VALUE; offset++) {
      carry = carry * radix + load<u8>(offset, DIGIT_VALUES)
      factor *= radix
    }
    for (let i = 0; i < size; i += 4, carry >>= 32) {
      carry += factor * load<u32>(i, LIMBS)
      store<u32>(i, <u32>carry, LIMBS)
    }
    if (carry === 0) continue
    store<u32>(size, <u32>carry, LIMBS)
    size += 4
  }
  while (size > 0 && load<u8>(size - 1, LIMBS) === 0) size--
  for (let i = 0; i < size; i++) store<u8>(zeros + i, load<u8>(size - 1 - i, LIMBS), OUTPUT)
  return zeros + size
}
