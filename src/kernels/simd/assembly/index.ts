// Every format goes through digits: bytes to digits and then to text, or text to digits and then to bytes.
import { joinBits, prepareBits, reverseBytes, splitBits } from './bits'
import { DIGITS, INPUT, OUTPUT, SLACK } from './memory'
import { joinBytes, joined, joinWords, splitBytes, splitWords } from './radix'
import { prepareText, readDigits, rewind, spellDigits } from './text'

export { ALPHABET, BLOCK, INPUT, OUTPUT, OUTPUT_SIZE, SEPARATOR, VALUES } from './memory'

let radix: i32 = 0
/** The bits of a digit, or 0 in a format of radix groups. */
let bits: i32 = 0
let groupChars: i32 = 0
let isReversed = false
let hasZeroDigit = false
let needsZeroDigit = false

let unusedDigits: i32 = 0
let dirtyInput: i32 = 0
let dirtyDigits: i32 = 0
let dirtyOutput: i32 = 0

/** Takes on a scheme, whose tables are already at VALUES and ALPHABET. */
export function prepare(base: i32, packsBits: bool, chars: i32, reversed: bool, hasZero: bool, needsZero: bool): void {
  radix = base
  bits = packsBits ? ctz(base) : 0
  groupChars = chars
  isReversed = reversed
  hasZeroDigit = hasZero
  needsZeroDigit = needsZero
  prepareText()
  if (packsBits) prepareBits(bits)
}

function markDirty(input: i32, digits: i32, output: i32): void {
  dirtyInput = max(dirtyInput, input)
  dirtyDigits = max(dirtyDigits, digits)
  dirtyOutput = max(dirtyOutput, output)
}

/** Turns whole groups at INPUT into digits, and returns the count. */
export function split(length: i32): i32 {
  if (isReversed) reverseBytes(INPUT, length)
  markDirty(length, 0, 0)
  if (bits) return splitBits(bits, length)
  return radix === 85 ? splitWords(length, hasZeroDigit) : splitBytes(radix, length)
}

/** Writes those digits as lines of text at OUTPUT. */
export function spell(count: i32, firstLine: i32, width: i32, separatorLength: i32): void {
  markDirty(0, count, spellDigits(radix, count, firstLine, width, separatorLength))
}

/** Decodes the plain groups at the start of INPUT into at most `room` bytes at OUTPUT, and returns their length. */
export function decode(length: i32, room: i32): i32 {
  const count = readDigits(length)
  let written: i32
  if (bits) {
    const used = min(count, (room * 8) / bits) & -groupChars
    written = joinBits(bits, used)
    unusedDigits = count - used
  } else {
    written = radix === 85 ? joinWords(count, room, needsZeroDigit) : joinBytes(radix, count, room)
    unusedDigits = count - joined
  }
  if (isReversed) reverseBytes(OUTPUT, written)
  markDirty(length, count, written)
  return written
}

/** How many characters the last `decode` used. */
export function consumed(): i32 {
  return rewind(unusedDigits)
}

export function wipe(): void {
  memory.fill(INPUT, 0, dirtyInput + SLACK)
  memory.fill(DIGITS, 0, dirtyDigits + SLACK)
  memory.fill(OUTPUT, 0, dirtyOutput + SLACK)
  dirtyInput = dirtyDigits = dirtyOutput = 0
}
