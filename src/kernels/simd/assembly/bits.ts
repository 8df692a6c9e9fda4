// Converts between bytes and digits of one to six bits. Sixteen digits of n bits make 2n bytes.
import {
  ALPHABET,
  BIT_TABLES,
  DIGIT_VALUES,
  HAS_LETTER_RANGES,
  INPUT,
  IS_LINEAR,
  LETTER_RANGE_TABLES,
  OUTPUT,
  setting,
  TEXT_TABLES,
} from './memory'
import { BY_LETTER_RANGES, digitsOf, linearDigits, linearMatches, lookUp } from './text'

/**
 * For each pair of digits: the indexes of the two bytes that contain it, and the power of two that shifts it to the
 * top.
 */
const WINDOWS: i32 = BIT_TABLES
const SHIFTS: i32 = BIT_TABLES + 16
/** The bits of a digit, in each odd byte. */
const ODD_MASK: i32 = BIT_TABLES + 32
/** The multipliers that combine two pairs of digits into one number. */
const WEIGHTS: i32 = BIT_TABLES + 48
/** The position of each output byte, after the digits have been combined into little-endian numbers. */
const BYTE_ORDER: i32 = BIT_TABLES + 64

export function prepareBits(bits: i32): void {
  // Four digits of an even width end on a byte boundary. With an odd width, it takes eight.
  const laneBytes = bits & 1 ? bits : bits >> 1
  for (let i = 0; i < 16; i++) {
    const byte = (i * bits) >> 3
    store<u8>(BYTE_ORDER + i, (i / laneBytes) * (bits & 1 ? 8 : 4) + laneBytes - 1 - (i % laneBytes))
    if (i & 1) continue
    store<u16>(WINDOWS + i, (byte << 8) | (byte + 1))
    store<u16>(SHIFTS + i, <u16>((<i32>1) << ((i * bits) & 7)))
  }
  v128.store(ODD_MASK, i16x8.splat(<i16>((((<i32>1) << bits) - 1) << 8)))
  v128.store(WEIGHTS, i32x4.splat(0x10000 | (1 << (2 * bits))))
}

export function reverseBytes(start: i32, length: i32): void {
  const high = i8x16(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15)
  const low = i16x8.shl(high, 4)
  const nibble = i8x16.splat(15)
  for (let offset = start; offset < start + length; offset += 16) {
    const bytes = v128.load(offset)
    const fromLow = i8x16.swizzle(low, v128.and(bytes, nibble))
    v128.store(offset, v128.or(fromLow, i8x16.swizzle(high, v128.and(i16x8.shr_u(bytes, 4), nibble))))
  }
}

/** Extracts the first 16 digits from `bytes`. */
function unpack(bits: i32, bytes: v128, windows: v128, shifts: v128, oddMask: v128): v128 {
  const twos = i16x8.mul(i8x16.swizzle(bytes, windows), shifts)
  const odd = bits >= 4 ? i16x8.shl(twos, 2 * bits - 8) : i16x8.shr_u(twos, 8 - 2 * bits)
  return v128.or(i16x8.shr_u(twos, 16 - bits), v128.and(odd, oddMask))
}

/** Packs 16 digits into bytes, at the start of a vector. */
function pack(bits: i32, digits: v128, weights: v128, order: v128): v128 {
  if (bits === 4) {
    const bytes = i16x8.shr_u(v128.or(i16x8.shl(digits, 12), digits), 8)
    return i8x16.narrow_i16x8_u(bytes, bytes)
  }
  const twos = v128.or(i16x8.shr_u(i16x8.shl(digits, 8), 8 - bits), i16x8.shr_u(digits, 8))
  const fours = i32x4.dot_i16x8_s(twos, weights)
  const numbers = bits & 1 ? v128.or(i64x2.shl(fours, 4 * bits), i64x2.shr_u(fours, 32)) : fours
  return i8x16.swizzle(numbers, order)
}

function splitLoop(bits: i32, rows: i32, length: i32, writesText: bool): void {
  const windows = v128.load(WINDOWS),
    shifts = v128.load(SHIFTS),
    oddMask = v128.load(ODD_MASK)
  const tables = rows === BY_LETTER_RANGES ? LETTER_RANGE_TABLES : ALPHABET
  const t0 = v128.load(tables),
    t1 = v128.load(tables, 16),
    t2 = v128.load(tables, 32)
  const t3 = v128.load(tables, 48),
    t4 = v128.load(ALPHABET, 64),
    t5 = v128.load(ALPHABET, 80)
  for (let offset = 0, count = 0; offset < length; offset += 2 * bits, count += 16) {
    const digits = inline.always(unpack(bits, v128.load(offset, INPUT), windows, shifts, oddMask))
    if (writesText) v128.store(count, inline.always(lookUp(rows, digits, t0, t1, t2, t3, t4, t5)), OUTPUT)
    else v128.store(count, digits, DIGIT_VALUES)
  }
}

/** Hex digits are aligned within bytes, so one load yields two vectors of digits. */
function splitNibbles(length: i32, writesText: bool): void {
  const alphabet = v128.load(ALPHABET)
  const nibble = i8x16.splat(15)
  for (let offset = 0; offset < length; offset += 16) {
    const bytes = v128.load(offset, INPUT)
    let high = v128.and(i16x8.shr_u(bytes, 4), nibble)
    let low = v128.and(bytes, nibble)
    if (writesText) {
      high = i8x16.swizzle(alphabet, high)
      low = i8x16.swizzle(alphabet, low)
    }
    const to = 2 * offset + (writesText ? OUTPUT : DIGIT_VALUES)
    v128.store(to, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23))
    v128.store(to, i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), 16)
  }
}

// Shifting by a constant is faster, so the functions below inline a separate loop for each common width.

function splitByWidth(bits: i32, length: i32, writesText: bool): i32 {
  if (bits === 4) inline.always(splitNibbles(length, writesText))
  else if (bits === 5) inline.always(splitLoop(5, 2, length, writesText))
  else if (setting(HAS_LETTER_RANGES)) inline.always(splitLoop(6, BY_LETTER_RANGES, length, writesText))
  else if (bits === 6) inline.always(splitLoop(6, 4, length, writesText))
  else inline.always(splitLoop(bits, 1, length, writesText))
  return <i32>(<u32>(length * 8 + bits - 1) / <u32>bits)
}

/** Turns INPUT into DIGIT_VALUES, and returns the count. */
export function splitBits(bits: i32, length: i32): i32 {
  return inline.always(splitByWidth(bits, length, false))
}

/** Turns INPUT straight into one line of text in OUTPUT, and returns its length. */
export function encodeLine(bits: i32, length: i32): i32 {
  return inline.always(splitByWidth(bits, length, true))
}

function joinLoop(bits: i32, count: i32): void {
  const weights = v128.load(WEIGHTS),
    order = v128.load(BYTE_ORDER)
  for (let offset = 0, length = 0; offset < count; offset += 16, length += 2 * bits) {
    v128.store(length, inline.always(pack(bits, v128.load(offset, DIGIT_VALUES), weights, order)), OUTPUT)
  }
}

/** Turns DIGIT_VALUES into OUTPUT, and returns its length. */
export function joinBits(bits: i32, count: i32): i32 {
  // Stale data after the digits must not affect the last byte.
  v128.store(count, i8x16.splat(0), DIGIT_VALUES)
  if (bits === 4) inline.always(joinLoop(4, count))
  else if (bits === 5) inline.always(joinLoop(5, count))
  else if (bits === 6) inline.always(joinLoop(6, count))
  else inline.always(joinLoop(bits, count))
  return (count * bits) >> 3
}

function decodeLoop(bits: i32, isLinear: bool, length: i32): i32 {
  const weights = v128.load(WEIGHTS),
    order = v128.load(BYTE_ORDER)
  const t0 = v128.load(TEXT_TABLES),
    t1 = v128.load(TEXT_TABLES, 16),
    t2 = v128.load(TEXT_TABLES, 32)
  const t3 = v128.load(TEXT_TABLES, 48),
    t4 = v128.load(TEXT_TABLES, 64),
    t5 = v128.load(TEXT_TABLES, 80)
  let offset = 0
  for (let written = 0; offset + 32 <= length; offset += 32, written += 4 * bits) {
    let front = v128.load(offset, INPUT)
    let back = v128.load(offset, INPUT + 16)
    if (isLinear) {
      const matches = inline.always(i8x16.min_u(linearMatches(front, t1, t2, t3), linearMatches(back, t1, t2, t3)))
      if (!i8x16.all_true(matches)) break
      front = inline.always(linearDigits(front, t0, t3))
      back = inline.always(linearDigits(back, t0, t3))
    } else {
      front = inline.always(digitsOf(false, front, t0, t1, t2, t3, t4, t5))
      back = inline.always(digitsOf(false, back, t0, t1, t2, t3, t4, t5))
      if (i8x16.bitmask(v128.or(front, back))) break
    }
    v128.store(written, inline.always(pack(bits, front, weights, order)), OUTPUT)
    v128.store(written + 2 * bits, inline.always(pack(bits, back, weights, order)), OUTPUT)
  }
  return offset
}

/**
 * Decodes the run of digits at the start of INPUT directly into OUTPUT, for the common alphabets. Returns the number of
 * digits read.
 */
export function decodeLine(bits: i32, length: i32): i32 {
  if (bits === 6) return setting(IS_LINEAR) ? 0 : inline.always(decodeLoop(6, false, length))
  if (!setting(IS_LINEAR)) return 0
  if (bits === 5) return inline.always(decodeLoop(5, true, length))
  return bits === 4 ? inline.always(decodeLoop(4, true, length)) : 0
}
