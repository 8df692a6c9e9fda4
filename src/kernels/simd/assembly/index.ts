// Every format goes through digits: bytes to digits and then to text, or text to digits and then to bytes.
import { joinBits, prepareBits, reverseBytes, splitBits } from './bits'
import { DIGITS, INPUT, OUTPUT, QUEUE, SLACK } from './memory'
import { joinBase91, joinPairs, paired, splitBase91, splitPairs } from './pairs'
import { joinBytes, joined, joinWords, splitBytes, splitWords } from './radix'
import { prepareText, readDigits, rewind, spellDigits } from './text'

export { ALPHABET, BLOCK, INPUT, OUTPUT, OUTPUT_SIZE, QUEUE, SEPARATOR, VALUES } from './memory'

// The families, as kernels.ts numbers them.
const BITS = 0
const RADIX = 1
const PAIRS = 2

let family = 0
let radix = 0
let groupBytes = 0
let groupChars = 0
let isReversed = false
let hasZeroDigit = false
let needsZeroDigit = false

let dirtyInput = 0
let dirtyDigits = 0
let dirtyOutput = 0

/** Takes on a scheme, whose tables are already at VALUES and ALPHABET. */
export function prepare(kind: i32, base: i32, bytes: i32, chars: i32, reversed: bool, zero: bool, needsZero: bool): void {
  family = kind
  radix = base
  groupBytes = bytes
  groupChars = chars
  isReversed = reversed
  hasZeroDigit = zero
  needsZeroDigit = needsZero
  prepareText()
  if (family === BITS) prepareBits(ctz(radix))
}

function markDirty(input: i32, digits: i32, output: i32): void {
  dirtyInput = max(dirtyInput, input)
  dirtyDigits = max(dirtyDigits, digits)
  dirtyOutput = max(dirtyOutput, output)
}

/** Encodes whole groups from INPUT to lines of text at OUTPUT. Returns the count of digits, without separators. */
export function encode(length: i32, firstLine: i32, width: i32, separatorLength: i32): i32 {
  if (isReversed) reverseBytes(INPUT, length)
  let count: i32
  if (family === BITS) count = splitBits(ctz(radix), length)
  else if (family === RADIX) count = groupBytes === 4 ? splitWords(length, hasZeroDigit) : splitBytes(radix, length)
  else count = family === PAIRS ? splitPairs(radix, groupBytes, length) : splitBase91(length)
  markDirty(length, count, spellDigits(radix, count, min(count, firstLine), width, separatorLength))
  return count
}

/**
 * Decodes the plain groups at the start of INPUT into at most `room` bytes at OUTPUT. Returns the characters read in
 * the high 16 bits, and the bytes written in the low 16. Where the ratio is fixed, `length` already fits the room.
 */
export function decode(length: i32, room: i32): i32 {
  const count = readDigits(length)
  let written: i32
  let used: i32
  if (family === BITS) {
    used = count & -groupChars
    written = joinBits(ctz(radix), used)
  } else if (family === RADIX) {
    written = groupBytes === 4 ? joinWords(count, room, needsZeroDigit) : joinBytes(radix, count)
    used = joined
  } else {
    written = family === PAIRS ? joinPairs(radix, groupBytes, count) : joinBase91(count, room)
    used = paired
  }
  if (isReversed) reverseBytes(OUTPUT, written)
  markDirty(length, count, written)
  return (rewind(count - used) << 16) | written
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
