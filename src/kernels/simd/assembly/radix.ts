// Between bytes and the digits of Base8, Base10 and Base85.
import { DIGITS, INPUT, OUTPUT } from './memory'

/** The digit that stands for a group of zeros. */
const ZERO_GROUP: u32 = 85

/** How many digits the last join used. */
export let joined: i32 = 0

export function splitBytes(radix: u32, length: i32): i32 {
  // Multiplying by this divides exactly, for any byte.
  const inverse = 65536 / radix + 1
  for (let at = 0; at < length; at++) {
    const byte = <u32>load<u8>(at, INPUT)
    const two = (byte * inverse) >> 16
    const one = (two * inverse) >> 16
    store<u32>(at * 3, one | ((two - one * radix) << 8) | ((byte - two * radix) << 16), DIGITS)
  }
  return length * 3
}

export function joinBytes(radix: u32, count: i32): i32 {
  const most = count / 3
  let length = 0
  for (; length < most; length++) {
    const at = length * 3
    const byte = (<u32>load<u8>(at, DIGITS) * radix + load<u8>(at, DIGITS + 1)) * radix + load<u8>(at, DIGITS + 2)
    if (byte > 255) break
    store<u8>(length, byte, OUTPUT)
  }
  joined = length * 3
  return length
}

/** Divides each lane by 85 * 85. */
function over7225(words: v128): v128 {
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

/** Spells four words at a time, and keeps them up to the first that has to be the zero digit. */
export function splitWords(length: i32, hasZeroDigit: bool): i32 {
  const square = i32x4.splat(7225)
  let count = 0
  for (let at = 0; at < length; ) {
    const words = inline.always(swapBytes(v128.load(at, INPUT)))
    const three = inline.always(over7225(words))
    const first = inline.always(over7225(three))
    const second = inline.always(twoDigits(i32x4.sub(three, i32x4.mul(first, square))))
    const fourth = inline.always(twoDigits(i32x4.sub(words, i32x4.mul(three, square))))
    const rest = v128.or(second, i32x4.shl(fourth, 16))
    v128.store(count, i8x16.shuffle(rest, first, 16, 0, 1, 2, 3, 20, 4, 5, 6, 7, 24, 8, 9, 10, 11, 28), DIGITS)
    store<i32>(count, i32x4.extract_lane(rest, 3), DIGITS + 16)
    if (at + 16 <= length && (!hasZeroDigit || i32x4.all_true(words))) {
      at += 16
      count += 20
      continue
    }
    const zeros = hasZeroDigit ? i32x4.bitmask(i32x4.eq(words, i32x4.splat(0))) : 0
    const plain = min(ctz(zeros), (length - at) >> 2)
    at += plain * 4
    count += plain * 5
    for (; at < length && load<u32>(at, INPUT) === 0; at += 4) store<u8>(count++, ZERO_GROUP, DIGITS)
  }
  return count
}

/** Reads four groups at a time, and keeps them up to the first that is not plain. */
export function joinWords(count: i32, room: i32, needsZeroDigit: bool): i32 {
  const zero = i32x4.splat(0)
  let at = 0
  let length = 0
  while (true) {
    const front = v128.load(at, DIGITS)
    const back = v128.load(at, DIGITS + 4)
    const first = i8x16.swizzle(front, i8x16(0, -1, -1, -1, 5, -1, -1, -1, 10, -1, -1, -1, 15, -1, -1, -1))
    const rest = i8x16.shuffle(front, back, 1, 2, 3, 4, 6, 7, 8, 9, 11, 12, 13, 14, 28, 29, 30, 31)
    const twos = i16x8.add(i16x8.mul(v128.and(rest, i16x8.splat(255)), i16x8.splat(85)), i16x8.shr_u(rest, 8))
    const high = i32x4.mul(first, i32x4.splat(52200625))
    const words = i32x4.add(high, i32x4.dot_i16x8_s(twos, i32x4.splat(0x10000 | 7225)))
    v128.store(length, inline.always(swapBytes(words)), OUTPUT)
    // From a first digit of 83 up the product overflows, and with 82 the sum may.
    const overflows = v128.or(i32x4.gt_s(first, i32x4.splat(82)), i32x4.lt_u(words, high))
    let odd = v128.or(overflows, i8x16.eq(rest, i8x16.splat(<i8>ZERO_GROUP)))
    if (needsZeroDigit) odd = v128.or(odd, i32x4.eq(words, zero))
    if (at + 20 <= count && length + 16 <= room && !v128.any_true(odd)) {
      at += 20
      length += 16
      continue
    }
    const plain = min(ctz(i32x4.bitmask(i32x4.ne(odd, zero))), min((count - at) / 5, (room - length) >> 2))
    at += plain * 5
    length += plain * 4
    const start = at
    for (; at < count && length + 4 <= room && load<u8>(at, DIGITS) === ZERO_GROUP; at++, length += 4) {
      store<u32>(length, 0, OUTPUT)
    }
    if (at === start) break
  }
  joined = at
  return length
}
