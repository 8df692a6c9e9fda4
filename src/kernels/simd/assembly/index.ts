// Every format goes through digits: bytes to digits and then to text, or text to digits and then to bytes.
import { decodeLine, encodeLine, joinBits, prepareBits, reverseBytes, splitBits } from './bits'
import {
  DIGITS,
  FAMILY,
  GROUP_BYTES,
  GROUP_CHARS,
  HAS_ZERO_DIGIT,
  INPUT,
  IS_REVERSED,
  NEEDS_ZERO_DIGIT,
  OUTPUT,
  PADDING,
  QUEUE,
  RADIX,
  SLACK,
  setting,
} from './memory'
import { joinNumber } from './number'
import { joinBase91, joinPairs, paired, splitBase91, splitPairs } from './pairs'
import { joinBytes, joined, joinWords, splitBytes, splitWords } from './radix'
import { prepareText, readDigits, rewind, spellDigits } from './text'

export {
  ALPHABET,
  BLOCK,
  INPUT,
  INPUT_SIZE,
  OUTPUT,
  OUTPUT_SIZE,
  QUEUE,
  SCHEME_SIZE,
  SEPARATOR,
  SETTINGS,
  VALUES,
} from './memory'

// The families, as module.ts numbers them.
const BITS = 0
const RADIX_GROUPS = 1
const PAIRS = 2
const NUMBER = 4

let dirtyInput = 0
let dirtyDigits = 0
let dirtyOutput = 0

/** Works out the tables for the scheme at VALUES, ALPHABET and SETTINGS. */
export function prepare(): void {
  prepareText()
  if (setting(FAMILY) === BITS) prepareBits(ctz(setting(RADIX)))
}

function markDirty(input: i32, digits: i32, output: i32): void {
  dirtyInput = max(dirtyInput, input)
  dirtyDigits = max(dirtyDigits, digits)
  dirtyOutput = max(dirtyOutput, output)
}

/** Encodes whole groups from INPUT to lines of text at OUTPUT. Returns the count of digits, without separators. */
export function encode(length: i32, firstLine: i32, width: i32, separatorLength: i32): i32 {
  const family = setting(FAMILY)
  const radix = setting(RADIX)
  const groupBytes = setting(GROUP_BYTES)
  if (setting(IS_REVERSED)) reverseBytes(INPUT, length)
  let count: i32
  if (family === BITS && !separatorLength) {
    count = encodeLine(ctz(radix), length)
    markDirty(length, 0, count)
    return count
  }
  if (family === BITS) count = splitBits(ctz(radix), length)
  else if (family === RADIX_GROUPS)
    count = groupBytes === 4 ? splitWords(length, setting(HAS_ZERO_DIGIT) > 0) : splitBytes(radix, length)
  else count = family === PAIRS ? splitPairs(radix, groupBytes, length) : splitBase91(length)
  markDirty(length, count, spellDigits(radix, count, min(count, firstLine), width, separatorLength))
  return count
}

/**
 * Decodes the plain groups at the start of INPUT into at most `room` bytes at OUTPUT. Returns the characters read in
 * the high 16 bits, and the bytes written in the low 16. Where the ratio is fixed, `length` already fits the room.
 */
export function decode(length: i32, room: i32): i32 {
  const family = setting(FAMILY)
  const radix = setting(RADIX)
  const groupBytes = setting(GROUP_BYTES)
  let used = family === BITS ? decodeLine(ctz(radix), length) : 0
  let written = (used * ctz(radix)) >> 3
  // A short run is a line of wrapped text, which is better read in one go with the lines after it.
  if (used >= 1024) return finishDecoding(length, 0, used, written)

  const count = readDigits(length)
  if (family === BITS) {
    used = count & -setting(GROUP_CHARS)
    written = joinBits(ctz(radix), used)
  } else if (family === RADIX_GROUPS) {
    written = groupBytes === 4 ? joinWords(count, room, setting(NEEDS_ZERO_DIGIT) > 0) : joinBytes(radix, count)
    used = joined
  } else {
    written = family === PAIRS ? joinPairs(radix, groupBytes, count) : joinBase91(count, room)
    used = paired
  }
  return finishDecoding(length, count, rewind(count - used), written)
}

function finishDecoding(length: i32, count: i32, read: i32, written: i32): i32 {
  if (setting(IS_REVERSED)) reverseBytes(OUTPUT, written)
  markDirty(length, count, written)
  return (read << 16) | written
}

/** Encodes all of INPUT in a bit-packing scheme, tail and padding too, and returns the length of the text. */
export function encodeWhole(length: i32): i32 {
  const bits = ctz(setting(RADIX))
  v128.store(length, i8x16.splat(0), INPUT)
  if (setting(IS_REVERSED)) reverseBytes(INPUT, length)
  const count = encodeLine(bits, length)
  markDirty(length, 0, count)
  v128.store(count, i8x16.splat(<i8>setting(PADDING)), OUTPUT)
  return padded(count)
}

/**
 * Decodes INPUT up to `end`, or returns -1. A whole number must be all digits, and gives its size. In bits, skipped
 * characters may stand before the last digit, and the result is the count of digits.
 */
export function decodeWhole(length: i32, end: i32): i32 {
  markDirty(length, end, end)
  const count = readDigits(end)
  if (setting(FAMILY) === NUMBER) return count === end ? joinNumber(setting(RADIX), count) : -1
  if (count !== end && rewind(0) !== end) return -1
  const written = joinBits(ctz(setting(RADIX)), count)
  if (setting(IS_REVERSED)) reverseBytes(OUTPUT, written)
  return count
}

function padded(count: i32): i32 {
  return setting(PADDING) ? (count + setting(GROUP_CHARS) - 1) & -setting(GROUP_CHARS) : count
}

/** For the command line, which has to know the line of an error in text that it cannot read twice. */
export function countLineFeeds(length: i32): i32 {
  const feeds = i8x16.splat(10)
  let count = 0
  markDirty(length, 0, 0)
  zero(INPUT + length, 32)
  for (let at = 0; at < length; at += 32) {
    const front = i8x16.bitmask(i8x16.eq(v128.load(at, INPUT), feeds))
    count += popcnt(front | (i8x16.bitmask(i8x16.eq(v128.load(at, INPUT + 16), feeds)) << 16))
  }
  return count
}

function zero(start: i32, length: i32): void {
  // The bulk instruction is a call into the engine, which costs more than a short run of stores.
  if (length > 512) memory.fill(start, 0, length)
  else for (let at = start; at < start + length; at += 16) v128.store(at, i8x16.splat(0))
}

export function wipe(): void {
  zero(QUEUE, 16)
  zero(INPUT, dirtyInput + SLACK)
  zero(DIGITS, dirtyDigits + SLACK)
  zero(OUTPUT, dirtyOutput + SLACK)
  dirtyInput = dirtyDigits = dirtyOutput = 0
}
