// Between bytes and digits of one to six bits. Sixteen digits make twice as many bytes as a digit has bits.
import { BIT_TABLES, DIGITS, INPUT, OUTPUT } from './memory'

/** For each digit, the two bytes that it lies in, and the power of two that moves it to their top. */
const WINDOWS: i32 = BIT_TABLES
const SHIFTS: i32 = BIT_TABLES + 32
/** Where each byte stands once eight digits are one little-endian number. */
const BYTE_ORDER: i32 = BIT_TABLES + 64

export function prepareBits(bits: i32): void {
  for (let i = 0; i < 16; i++) {
    const byte = (i * bits) >> 3
    // Even digits fill one vector and odd digits the other, so that a shift and an OR interleave them.
    const lane = (i & 1) * 16 + (i & 14)
    store<u16>(WINDOWS + lane, (byte << 8) | (byte + 1))
    store<u16>(SHIFTS + lane, <u16>(<i32>1 << ((i * bits) & 7)))
    store<u8>(BYTE_ORDER + i, i < bits ? bits - 1 - i : 7 + 2 * bits - i)
  }
}

export function reverseBytes(start: i32, length: i32): void {
  const high = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)
  const low = i16x8.shl(high, 4)
  const nibble = i8x16.splat(15)
  for (let at = start; at < start + length; at += 16) {
    const bytes = v128.load(at)
    const fromLow = i8x16.swizzle(low, v128.and(bytes, nibble))
    v128.store(at, v128.or(fromLow, i8x16.swizzle(high, v128.and(i16x8.shr_u(bytes, 4), nibble))))
  }
}

function splitWith(bits: i32, length: i32): void {
  const evenWindows = v128.load(WINDOWS)
  const oddWindows = v128.load(WINDOWS, 16)
  const evenShifts = v128.load(SHIFTS)
  const oddShifts = v128.load(SHIFTS, 16)
  for (let at = 0, count = 0; at < length; at += 2 * bits, count += 16) {
    const bytes = v128.load(at, INPUT)
    const even = i16x8.shr_u(i16x8.mul(i8x16.swizzle(bytes, evenWindows), evenShifts), 16 - bits)
    const odd = i16x8.shr_u(i16x8.mul(i8x16.swizzle(bytes, oddWindows), oddShifts), 16 - bits)
    v128.store(count, v128.or(even, i16x8.shl(odd, 8)), DIGITS)
  }
}

function splitNibbles(length: i32): void {
  const nibble = i8x16.splat(15)
  for (let at = 0; at < length; at += 16) {
    const bytes = v128.load(at, INPUT)
    const high = v128.and(i16x8.shr_u(bytes, 4), nibble)
    const low = v128.and(bytes, nibble)
    v128.store(at * 2, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), DIGITS)
    v128.store(at * 2, i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), DIGITS + 16)
  }
}

/** Turns INPUT into DIGITS, and returns the count. */
export function splitBits(bits: i32, length: i32): i32 {
  // A shift by a constant is cheaper, so the common widths get a loop each.
  if (bits === 4) splitNibbles(length)
  else if (bits === 5) inline.always(splitWith(5, length))
  else if (bits === 6) inline.always(splitWith(6, length))
  else inline.always(splitWith(bits, length))
  return <i32>(<u32>(length * 8) / <u32>bits)
}

function joinWith(bits: i32, count: i32): void {
  const order = v128.load(BYTE_ORDER)
  const pairWeights = i32x4.splat(0x10000 | (1 << (2 * bits)))
  for (let at = 0, length = 0; at < count; at += 16, length += 2 * bits) {
    const digits = v128.load(at, DIGITS)
    const twos = v128.or(i16x8.shr_u(i16x8.shl(digits, 8), 8 - bits), i16x8.shr_u(digits, 8))
    const fours = i32x4.dot_i16x8_s(twos, pairWeights)
    const eights = v128.or(i64x2.shr_u(i64x2.shl(fours, 32), 32 - 4 * bits), i64x2.shr_u(fours, 32))
    v128.store(length, i8x16.swizzle(eights, order), OUTPUT)
  }
}

function joinNibbles(count: i32): void {
  // The product has both digits in its high byte.
  const merge = i16x8.splat(0x1001)
  for (let at = 0; at < count; at += 32) {
    const front = i16x8.shr_u(i16x8.mul(v128.load(at, DIGITS), merge), 8)
    const back = i16x8.shr_u(i16x8.mul(v128.load(at, DIGITS + 16), merge), 8)
    v128.store(at >> 1, i8x16.narrow_i16x8_u(front, back), OUTPUT)
  }
}

/** Turns DIGITS into OUTPUT, and returns its length. */
export function joinBits(bits: i32, count: i32): i32 {
  // What is left behind the digits must not bleed into the last of them.
  v128.store(count, i8x16.splat(0), DIGITS)
  if (bits === 4) joinNibbles(count)
  else if (bits === 5) inline.always(joinWith(5, count))
  else if (bits === 6) inline.always(joinWith(6, count))
  else inline.always(joinWith(bits, count))
  return (count * bits) >> 3
}
