// Converts between bytes and the digits of Base8, Base10 and Base85.
import { DIGIT_VALUES, INPUT, OUTPUT } from './memory'

/** The digit that stands for a group of zeros. */
const ZERO_GROUP: u32 = 85

/** How many digits the last join used. */
export let radixDigitsUsed: i32 = 0

export function splitBytes(radix: u32, length: i32): i32 {
  // Multiplying by this and shifting is an exact division by the radix, for any byte.
  const inverse = 65536 / radix + 1
  for (let offset = 0; offset < length; offset++) {
    const byte = <u32>load<u8>(offset, INPUT)
    const two = (byte * inverse) >> 16
    const one = (two * inverse) >> 16
    store<u32>(offset * 3, one | ((two - one * radix) << 8) | ((byte - two * radix) << 16), DIGIT_VALUES)
  }
  return length * 3
}

export function joinBytes(radix: u32, count: i32): i32 {
  const maxLength = count / 3
  let length = 0
  for (; length < maxLength; length++) {
    const offset = length * 3
    const byte =
      (<u32>load<u8>(offset, DIGIT_VALUES) * radix + load<u8>(offset, DIGIT_VALUES + 1)) * radix +
      load<u8>(offset, DIGIT_VALUES + 2)
    if (byte > 255) break
    store<u8>(length, byte, OUTPUT)
  }
  radixDigitsUsed = length * 3
  return length
}

/** Divides each lane by 85 * 85. */
function divideBy7225(words: v128): v128 {
  const inverse = i32x4.splat(0x9121b243)
  const low = i64x2.extmul_low_i32x4_u(words, inverse)
  const high = i64x2.extmul_high_i32x4_u(words, inverse)
  return i32x4.shr_u(i32x4.shuffle(low, high, 1, 3, 5, 7), 12)
}

/** Turns each lane, a number below 85 * 85, into its two digits, high digit in the low byte. */
function twoDigits(twos: v128): v128 {
  const high = i32x4.shr_u(i32x4.dot_i16x8_s(twos, i32x4.splat(12337)), 20)
  return v128.or(high, i32x4.shl(i32x4.sub(twos, i16x8.mul(high, i32x4.splat(85))), 8))
}

function swapBytes(words: v128): v128 {
  return i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)
}

/** Converts four 32-bit words at a time, and keeps the results up to the first word that has to be written as `z`. */
export function splitWords(length: i32, abbreviatesZeroGroups: bool): i32 {
  const square = i32x4.splat(7225)
  let count = 0
  for (let offset = 0; offset < length; ) {
    const words = inline.always(swapBytes(v128.load(offset, INPUT)))
    const three = inline.always(divideBy7225(words))
    const first = inline.always(divideBy7225(three))
    const second = inline.always(twoDigits(i32x4.sub(three, i32x4.mul(first, square))))
    const fourth = inline.always(twoDigits(i32x4.sub(words, i32x4.mul(three, square))))
    const rest = v128.or(second, i32x4.shl(fourth, 16))
    v128.store(count, i8x16.shuffle(rest, first, 16, 0, 1, 2, 3, 20, 4, 5, 6, 7, 24, 8, 9, 10, 11, 28), DIGIT_VALUES)
    store<i32>(count, i32x4.extract_lane(rest, 3), DIGIT_VALUES + 16)
    if (offset + 16 <= length && (!abbreviatesZeroGroups || i32x4.all_true(words))) {
      offset += 16
      count += 20
      continue
    }
    const zeros = abbreviatesZeroGroups ? i32x4.bitmask(i32x4.eq(words, i32x4.splat(0))) : 0
    const ordinaryGroups = min(ctz(zeros), (length - offset) >> 2)
    offset += ordinaryGroups * 4
    count += ordinaryGroups * 5
    for (; offset < length && load<u32>(offset, INPUT) === 0; offset += 4) store<u8>(count++, ZERO_GROUP, DIGIT_VALUES)
  }
  return count
}

/** Converts four groups at a time, and keeps the results up to the first group that is invalid or contains `z`. */
export function joinWords(count: i32, space: i32, requiresZeroAbbreviation: bool): i32 {
  const zero = i32x4.splat(0)
  let offset = 0
  let length = 0
  while (true) {
    const front = v128.load(offset, DIGIT_VALUES)
    const back = v128.load(offset, DIGIT_VALUES + 4)
    const first = i8x16.swizzle(front, i8x16(0, -1, -1, -1, 5, -1, -1, -1, 10, -1, -1, -1, 15, -1, -1, -1))
    const rest = i8x16.shuffle(front, back, 1, 2, 3, 4, 6, 7, 8, 9, 11, 12, 13, 14, 28, 29, 30, 31)
    const twos = i16x8.add(i16x8.mul(v128.and(rest, i16x8.splat(255)), i16x8.splat(85)), i16x8.shr_u(rest, 8))
    const high = i32x4.mul(first, i32x4.splat(52200625))
    const words = i32x4.add(high, i32x4.dot_i16x8_s(twos, i32x4.splat(0x10000 | 7225)))
    v128.store(length, inline.always(swapBytes(words)), OUTPUT)
    // From a first digit of 83 up the product overflows, and with 82 the sum may.
    const overflows = v128.or(i32x4.gt_s(first, i32x4.splat(82)), i32x4.lt_u(words, high))
    let unusual = v128.or(overflows, i8x16.eq(rest, i8x16.splat(<i8>ZERO_GROUP)))
    if (requiresZeroAbbreviation) unusual = v128.or(unusual, i32x4.eq(words, zero))
    if (offset + 20 <= count && length + 16 <= space && !v128.any_true(unusual)) {
      offset += 20
      length += 16
      continue
    }
    const ordinaryGroups = min(
      ctz(i32x4.bitmask(i32x4.ne(unusual, zero))),
      min((count - offset) / 5, (space - length) >> 2),
    )
    offset += ordinaryGroups * 5
    length += ordinaryGroups * 4
    const start = offset
    for (
      ;
      offset < count && length + 4 <= space && load<u8>(offset, DIGIT_VALUES) === ZERO_GROUP;
      offset++, length += 4
    ) {
      store<u32>(length, 0, OUTPUT)
    }
    if (offset === start) break
  }
  radixDigitsUsed = offset
  return length
}
