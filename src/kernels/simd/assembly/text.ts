// Converts between characters and digit values, for any alphabet. A swizzle looks up 16 entries and returns zero for
// any other index, so a longer table is split into rows of 16, whose results are ORed together. Each loop loads its
// tables first and passes them as arguments, because V8 hoists neither loads nor vector constants out of a loop.
import {
  ALPHABET,
  DIGITS,
  GROUP_CHARS,
  HAS_TWO_RUNS,
  INPUT,
  IS_LINEAR,
  OUTPUT,
  RADIX,
  RUN_TABLES,
  SEPARATOR,
  setting,
  TEXT_TABLES,
  VALUES,
} from './memory'

// The constants of codec-tables.ts.
const NOT_A_DIGIT: i32 = -1
export const SKIP: i32 = -2
const SKIP_BETWEEN_GROUPS: i32 = -3

/** Where `readDigits` stopped in the input. */
let readEnd: i32 = 0

// The tables of a linear alphabet (see IS_LINEAR). OFFSETS has the value to add to a code in each row. COLUMNS has, for
// each column, a bit for each row that has a digit there.
const OFFSETS: i32 = TEXT_TABLES
const COLUMNS: i32 = TEXT_TABLES + 16
const ROW_BITS: i32 = TEXT_TABLES + 32
const NIBBLE: i32 = TEXT_TABLES + 48

/** Passed as the number of rows, this selects the tables at RUN_TABLES. */
export const BY_RUNS: i32 = 0
const RUN: i32 = 26
/** The index of the offset for the first run. The second run uses index 0, and the remaining digits use 1 to 12. */
const FIRST_RUN_SLOT: i32 = 13

function prepareRuns(): void {
  let hasTwoRuns = setting(RADIX) === 64
  for (let digit = 0; digit < 64; digit++) {
    const offset = <i32>load<u8>(digit, ALPHABET) - digit
    const slot = digit < RUN ? FIRST_RUN_SLOT : max(0, digit - (2 * RUN - 1))
    if (digit < 2 * RUN && digit % RUN !== 0 && load<i8>(slot, RUN_TABLES) !== offset) hasTwoRuns = false
    store<i8>(slot, offset, RUN_TABLES)
  }
  v128.store(RUN_TABLES + 16, i8x16.splat(<i8>(2 * RUN - 1)))
  v128.store(RUN_TABLES + 32, i8x16.splat(<i8>RUN))
  v128.store(RUN_TABLES + 48, i8x16.splat(<i8>FIRST_RUN_SLOT))
  store<bool>(HAS_TWO_RUNS, hasTwoRuns)
}

export function prepareText(): void {
  prepareRuns()
  let isLinear = true
  memory.fill(TEXT_TABLES, 0, 32)
  v128.store(ROW_BITS, i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0))
  v128.store(NIBBLE, i8x16.splat(15))
  for (let code = 0, lastRow = 0; code < 0x80; code++) {
    const value = <i32>load<i8>(code, VALUES)
    const row = code >> 4
    if (value < 0) continue
    if (row === lastRow && load<i8>(row, OFFSETS) !== <i8>(value - code)) isLinear = false
    store<i8>(row, value - code, OFFSETS)
    store<u8>(code & 15, <i32>load<u8>(code & 15, COLUMNS) | ((<i32>1) << row), COLUMNS)
    lastRow = row
  }
  store<bool>(IS_LINEAR, isLinear)
  if (isLinear) return
  // Store each value plus one, so that zero means "not a digit". Only codes from 0x20 up can be digits.
  for (let offset = 0; offset < 96; offset += 16) {
    v128.store(
      offset,
      i8x16.max_s(i8x16.add(v128.load(offset, VALUES + 32), i8x16.splat(1)), i8x16.splat(0)),
      TEXT_TABLES,
    )
  }
}

/** Looks 16 indexes up in a table of up to six rows, or adds the offset of its run to each. */
export function lookUp(rows: i32, index: v128, t0: v128, t1: v128, t2: v128, t3: v128, t4: v128, t5: v128): v128 {
  if (rows === BY_RUNS) {
    const slots = v128.or(i8x16.sub_sat_u(index, t1), v128.and(i8x16.lt_s(index, t2), t3))
    return i8x16.add(index, i8x16.swizzle(t0, slots))
  }
  let found = i8x16.swizzle(t0, index)
  if (rows > 1) found = v128.or(found, i8x16.swizzle(t1, i8x16.sub(index, i8x16.splat(16))))
  if (rows > 2) found = v128.or(found, i8x16.swizzle(t2, i8x16.sub(index, i8x16.splat(32))))
  if (rows > 2) found = v128.or(found, i8x16.swizzle(t3, i8x16.sub(index, i8x16.splat(48))))
  if (rows > 4) found = v128.or(found, i8x16.swizzle(t4, i8x16.sub(index, i8x16.splat(64))))
  if (rows > 4) found = v128.or(found, i8x16.swizzle(t5, i8x16.sub(index, i8x16.splat(80))))
  return found
}

/** The digit values of 16 characters, with -1 for other characters. The tables are those at TEXT_TABLES. */
export function digitsOf(
  isLinear: bool,
  codes: v128,
  t0: v128,
  t1: v128,
  t2: v128,
  t3: v128,
  t4: v128,
  t5: v128,
): v128 {
  if (!isLinear) {
    const index = i8x16.sub(codes, i8x16.splat(32))
    return i8x16.add(inline.always(lookUp(6, index, t0, t1, t2, t3, t4, t5)), i8x16.splat(-1))
  }
  const isNonDigit = i8x16.eq(inline.always(linearMatches(codes, t1, t2, t3)), i8x16.splat(0))
  return v128.or(inline.always(linearDigits(codes, t0, t3)), isNonDigit)
}

/** For a linear alphabet: non-zero for each digit, and zero for other characters. */
export function linearMatches(codes: v128, columns: v128, rowBits: v128, nibble: v128): v128 {
  const rows = v128.and(i16x8.shr_u(codes, 4), nibble)
  return v128.and(i8x16.swizzle(columns, v128.and(codes, nibble)), i8x16.swizzle(rowBits, rows))
}

/** For a linear alphabet: the digit values, assuming that all of the characters are digits. */
export function linearDigits(codes: v128, offsets: v128, nibble: v128): v128 {
  return i8x16.add(codes, i8x16.swizzle(offsets, v128.and(i16x8.shr_u(codes, 4), nibble)))
}

function readWith(isLinear: bool, length: i32): i32 {
  const t0 = v128.load(TEXT_TABLES),
    t1 = v128.load(TEXT_TABLES, 16),
    t2 = v128.load(TEXT_TABLES, 32)
  const t3 = v128.load(TEXT_TABLES, 48),
    t4 = v128.load(TEXT_TABLES, 64),
    t5 = v128.load(TEXT_TABLES, 80)
  // An invalid character after the end acts as a sentinel, which saves a bounds check in each loop.
  store<u8>(INPUT + length, 0xff)
  let offset = 0
  let count = 0
  while (true) {
    const digits = inline.always(digitsOf(isLinear, v128.load(offset, INPUT), t0, t1, t2, t3, t4, t5))
    v128.store(count, digits, DIGITS)
    const nonDigits = i8x16.bitmask(digits)
    if (nonDigits === 0) {
      offset += 16
      count += 16
      continue
    }
    const run = ctz(nonDigits)
    // A single line break is skipped on its own. If there are more non-digits, the rest of the vector is read one by
    // one.
    const stop = offset + (popcnt(nonDigits) > 2 ? 16 : run + 1)
    offset += run
    count += run
    do {
      const value = <i32>load<i8>(load<u8>(offset, INPUT), VALUES)
      if (value === NOT_A_DIGIT || (value === SKIP_BETWEEN_GROUPS && count % setting(GROUP_CHARS) !== 0)) {
        readEnd = offset
        return count
      }
      store<u8>(count, value, DIGITS)
      count += i32(value >= 0)
    } while (++offset < stop || load<i8>(load<u8>(offset, INPUT), VALUES) === SKIP)
  }
}

/** Turns INPUT into DIGITS, without the skipped characters, up to the first invalid character. Returns the count. */
export function readDigits(length: i32): i32 {
  return setting(IS_LINEAR) ? inline.always(readWith(true, length)) : inline.always(readWith(false, length))
}

/** The index in INPUT after the last digit that was used, given that `unused` more digits were read. */
export function rewind(unused: i32): i32 {
  let offset = readEnd
  for (; offset > 0; offset--) {
    if (load<i8>(load<u8>(offset - 1, INPUT), VALUES) >= 0 && unused-- === 0) break
  }
  return offset
}

function writeWith(rows: i32, count: i32, firstLine: i32, width: i32, separatorLength: i32): i32 {
  const tables = rows === BY_RUNS ? RUN_TABLES : ALPHABET
  const t0 = v128.load(tables),
    t1 = v128.load(tables, 16),
    t2 = v128.load(tables, 32)
  const t3 = v128.load(tables, 48),
    t4 = v128.load(ALPHABET, 64),
    t5 = v128.load(ALPHABET, 80)
  const separator = v128.load(SEPARATOR)
  let offset = 0
  let added = 0
  let stop = firstLine
  while (true) {
    for (; offset < stop; offset += 16) {
      v128.store(offset + added, inline.always(lookUp(rows, v128.load(offset, DIGITS), t0, t1, t2, t3, t4, t5)), OUTPUT)
    }
    if (stop === count) return count + added
    offset = stop
    v128.store(offset + added, separator, OUTPUT)
    added += separatorLength
    stop = min(count, stop + width)
  }
}

/** Turns DIGITS into lines of text in OUTPUT, and returns its length. */
export function writeDigits(radix: i32, count: i32, firstLine: i32, width: i32, separatorLength: i32): i32 {
  if (radix <= 16) return inline.always(writeWith(1, count, firstLine, width, separatorLength))
  if (radix <= 32) return inline.always(writeWith(2, count, firstLine, width, separatorLength))
  if (setting(HAS_TWO_RUNS)) return inline.always(writeWith(BY_RUNS, count, firstLine, width, separatorLength))
  if (radix <= 64) return inline.always(writeWith(4, count, firstLine, width, separatorLength))
  return inline.always(writeWith(6, count, firstLine, width, separatorLength))
}
