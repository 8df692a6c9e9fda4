// Converts between bytes and pairs of digits, for Base46, sortable Base91 and basE91.
import { BIT_BUFFER, DIGIT_VALUES, INPUT, OUTPUT } from './memory'

// The fields of `BitBuffer`.
const BITS: i32 = BIT_BUFFER
const COUNT: i32 = BIT_BUFFER + 4
const LAST_PAIR: i32 = BIT_BUFFER + 8

/** How many digits the last join used. */
export let pairDigitsUsed: i32 = 0

export function splitPairs(radix: u32, bits: i32, length: i32): i32 {
  // Multiplying by this and shifting is an exact division by the radix, for any number below 2^13.
  const inverse = (1 << 22) / radix + 1
  let count = 0
  for (let bit = 0; bit < length * 8; bit += bits, count += 2) {
    const pair = (bswap<u32>(load<u32>(bit >> 3, INPUT)) << (bit & 7)) >> (32 - bits)
    const first = (pair * inverse) >> 22
    store<u16>(count, first | ((pair - first * radix) << 8), DIGIT_VALUES)
  }
  return count
}

/** Four pairs fit in 64 bits, so a group of eight is processed as two halves, which may share a byte. */
export function joinPairs(radix: u32, bits: i32, count: i32): i32 {
  const weights = i32x4.splat(0x10000 | radix)
  let offset = 0
  let length = 0
  for (; offset + 16 <= count; offset += 16, length += bits) {
    const digits = v128.load(offset, DIGIT_VALUES)
    const high = i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(digits), weights)
    const low = i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(digits), weights)
    if (v128.any_true(i32x4.shr_u(v128.or(high, low), bits))) break
    const twos = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(high, low), i32x4.splat(0x10000 | (1 << bits)))
    const fours = v128.or(i64x2.shr_u(i64x2.shl(twos, 32), 32 - 2 * bits), i64x2.shr_u(twos, 32))
    const first = <u64>i64x2.extract_lane(fours, 0)
    const second = <u64>i64x2.extract_lane(fours, 1) | (first << (4 * bits))
    store<u64>(length, bswap<u64>(first << (64 - 4 * bits)), OUTPUT)
    store<u64>(length + (bits >> 1), bswap<u64>(second << (60 - 4 * bits)), OUTPUT)
  }
  pairDigitsUsed = offset
  return length
}

export function splitBase91(length: i32): i32 {
  // The leftover bits are stored directly before the input, so that every pair can be read with one load.
  const bitCount = load<i32>(COUNT)
  store<u16>(INPUT - 2, load<i32>(BITS) << (16 - bitCount))
  const end = 16 + length * 8
  let bit = 16 - bitCount
  let count = 0
  for (; bit + 14 <= end; count += 2) {
    const bits = load<u32>(bit >> 3, INPUT - 2) >> (bit & 7)
    let pair = bits & 8191
    bit += 13
    // This is rare, so a predicted branch keeps it off the critical path. The store stops the compiler from making it
    // branchless.
    if (pair <= 88) {
      pair = bits & 16383
      bit++
      store<u8>(count, 0, DIGIT_VALUES)
    }
    const second = (pair * 46092) >> 22
    store<u16>(count, (pair - second * 91) | (second << 8), DIGIT_VALUES)
  }
  store<u32>(BITS, (load<u32>(bit >> 3, INPUT - 2) >> (bit & 7)) & ((1 << (end - bit)) - 1))
  store<i32>(COUNT, end - bit)
  store<u16>(INPUT - 2, 0)
  return count
}

export function joinBase91(count: i32, space: i32): i32 {
  let bits = load<u32>(BITS)
  let bitCount = load<u32>(COUNT)
  let pair = load<u32>(LAST_PAIR)
  let offset = 0
  let length = 0
  for (; offset + 2 <= count && length + 2 <= space; offset += 2) {
    pair = <u32>load<u8>(offset, DIGIT_VALUES) + <u32>load<u8>(offset, DIGIT_VALUES + 1) * 91
    bits |= pair << bitCount
    bitCount += 13 + u32((pair & 8191) <= 88)
    store<u16>(length, bits, OUTPUT)
    length += bitCount >> 3
    bits >>= bitCount & 24
    bitCount &= 7
  }
  store<u32>(BITS, bits)
  store<u32>(COUNT, bitCount)
  store<u32>(LAST_PAIR, pair)
  pairDigitsUsed = offset
  return length
}
