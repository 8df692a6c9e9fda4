// Between characters and digits, for every format and any alphabet. A swizzle looks up 16 entries and gives zero for
// any other index, so a longer table is its rows of 16, ORed together.
import { ALPHABET, DIGITS, INPUT, OUTPUT, SEPARATOR, TEXT_TABLES, VALUES } from './memory'

const SKIP: i32 = -2

/** Where `readDigits` stopped in the input. */
export let readEnd: i32 = 0

/** Whether every digit lies in the rows from 0x30, 0x40 and 0x60, as in hexadecimal of either case. */
let isCompact = false

export function prepareText(): void {
  isCompact = true
  // Each value plus one, so that zero means "no digit". Only codes from 0x20 up can be digits.
  for (let row = 0x20; row < 0x80; row += 16) {
    const values = i8x16.max_s(i8x16.add(v128.load(row, VALUES), i8x16.splat(1)), i8x16.splat(0))
    v128.store(row - 0x20, values, TEXT_TABLES)
    if (v128.any_true(values) && row !== 0x30 && row !== 0x40 && row !== 0x60) isCompact = false
  }
}

function lookUp(index: v128, rows: i32, t0: v128, t1: v128, t2: v128, t3: v128, t4: v128, t5: v128, step: v128): v128 {
  let found = i8x16.swizzle(t0, index)
  if (rows > 1) {
    index = i8x16.sub(index, step)
    found = v128.or(found, i8x16.swizzle(t1, index))
  }
  if (rows > 2) {
    index = i8x16.sub(index, step)
    found = v128.or(found, i8x16.swizzle(t2, index))
    index = i8x16.sub(index, step)
    found = v128.or(found, i8x16.swizzle(t3, index))
  }
  if (rows > 4) {
    index = i8x16.sub(index, step)
    found = v128.or(found, i8x16.swizzle(t4, index))
    index = i8x16.sub(index, step)
    found = v128.or(found, i8x16.swizzle(t5, index))
  }
  return found
}

function readWith(compact: bool, length: i32): i32 {
  const t0 = v128.load(TEXT_TABLES)
  const t1 = v128.load(TEXT_TABLES, 16)
  const t2 = v128.load(TEXT_TABLES, 32)
  const t3 = v128.load(TEXT_TABLES, 48)
  const t4 = v128.load(TEXT_TABLES, 64)
  const t5 = v128.load(TEXT_TABLES, 80)
  const step = i8x16.splat(16)
  const first = i8x16.splat(compact ? 0x30 : 0x20)
  const one = i8x16.splat(1)
  // An unknown character behind the end saves a second test in each loop.
  store<u8>(INPUT + length, 0xff)
  let at = 0
  let count = 0
  while (true) {
    const index = i8x16.sub(v128.load(at, INPUT), first)
    const found = compact
      ? v128.or(inline.always(lookUp(index, 2, t1, t2, t2, t2, t2, t2, step)), i8x16.swizzle(t4, i8x16.sub(index, first)))
      : inline.always(lookUp(index, 6, t0, t1, t2, t3, t4, t5, step))
    const digits = i8x16.sub(found, one)
    v128.store(count, digits, DIGITS)
    const others = i8x16.bitmask(digits)
    if (others === 0) {
      at += 16
      count += 16
      continue
    }
    const run = ctz(others)
    // A line end is passed over alone. Where there are many gaps, the rest of the vector goes one by one.
    const stop = at + (popcnt(others) > 2 ? 16 : run + 1)
    at += run
    count += run
    do {
      const value = <i32>load<i8>(load<u8>(at, INPUT), VALUES)
      if (value === -1) {
        readEnd = at
        return count
      }
      store<u8>(count, value, DIGITS)
      count += i32(value >= 0)
    } while (++at < stop || load<i8>(load<u8>(at, INPUT), VALUES) === SKIP)
  }
}

/** Turns INPUT into DIGITS, leaving out what is skipped, up to the first unknown character. Returns the count. */
export function readDigits(length: i32): i32 {
  return isCompact ? inline.always(readWith(true, length)) : inline.always(readWith(false, length))
}

/** The place right behind the last digit that was used, when `unused` digits were read after it. */
export function rewind(unused: i32): i32 {
  let at = readEnd
  for (; at > 0; at--) {
    if (load<i8>(load<u8>(at - 1, INPUT), VALUES) >= 0 && unused-- === 0) break
  }
  return at
}

function spellWith(rows: i32, count: i32, firstLine: i32, width: i32, separatorLength: i32): i32 {
  const t0 = v128.load(ALPHABET)
  const t1 = v128.load(ALPHABET, 16)
  const t2 = v128.load(ALPHABET, 32)
  const t3 = v128.load(ALPHABET, 48)
  const t4 = v128.load(ALPHABET, 64)
  const t5 = v128.load(ALPHABET, 80)
  const step = i8x16.splat(16)
  const separator = v128.load(SEPARATOR)
  let at = 0
  let added = 0
  let stop = firstLine
  while (true) {
    for (; at < stop; at += 16) {
      v128.store(at + added, inline.always(lookUp(v128.load(at, DIGITS), rows, t0, t1, t2, t3, t4, t5, step)), OUTPUT)
    }
    if (stop === count) return count + added
    at = stop
    v128.store(at + added, separator, OUTPUT)
    added += separatorLength
    stop = min(count, stop + width)
  }
}

/** Turns DIGITS into lines of text in OUTPUT, and returns its length. */
export function spellDigits(radix: i32, count: i32, firstLine: i32, width: i32, separatorLength: i32): i32 {
  if (radix <= 16) return inline.always(spellWith(1, count, firstLine, width, separatorLength))
  if (radix <= 32) return inline.always(spellWith(2, count, firstLine, width, separatorLength))
  if (radix <= 64) return inline.always(spellWith(4, count, firstLine, width, separatorLength))
  return inline.always(spellWith(6, count, firstLine, width, separatorLength))
}
