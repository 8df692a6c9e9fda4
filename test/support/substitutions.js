// Substitutes many code units at each position of a group, and compares the result with the feed's. A native decoder
// may accept one invalid character as a digit, and only at some text lengths. This file must run in every engine.
import { codecOf, codeUnits, decodeByFeed, describeError, seededBytes } from './common.js'
import { SUBSTITUTION_FORMATS } from './formats.js'
import { same } from './same.js'

const LATIN1 = Array.from({ length: 256 }, (_, unit) => unit)
const LOW_BYTE_IS_VALID = [
  ...Array.from('02Aa+/-_= \n', (char) => 0x100 + char.charCodeAt(0)),
  ...[0x4100, 0x4141, 0x8041, 0xd841, 0xdc41, 0xff41],
]
const CASE_MAPS_TO_ASCII = [0x131, 0x17f, 0x212a]
const WIDE_SPACES_AND_RANGE_LIMITS = [0x100, 0x2028, 0x3000, 0xfeff, 0xffff]
const UNITS = [...LATIN1, ...LOW_BYTE_IS_VALID, ...CASE_MAPS_TO_ASCII, ...WIDE_SPACES_AND_RANGE_LIMITS]

const MAX_TEXT_LENGTH = 4096
const MIXED = seededBytes(MAX_TEXT_LENGTH)
const ALL_ONES = new Uint8Array(MAX_TEXT_LENGTH).fill(255)

/** The group is the last one of the short text. In the long texts, it is in the part that SIMD code decodes. */
const TEXTS = [
  { data: MIXED, length: 16, groupStart: (groupChars) => 16 - groupChars },
  { data: MIXED, length: 256, groupStart: () => 16 },
  // In SIMD code the next character can matter: simdutf 5.3 accepts U+007F only before one digit in eight, such as `_`.
  { data: ALL_ONES, length: 256, groupStart: () => 16 },
]

/** Like `outcome`, but without the conversion to hexadecimal, which would take most of the time in an interpreter. */
function quickOutcome(decode) {
  try {
    return `bytes ${decode().join()}`
  } catch (error) {
    return describeError(error)
  }
}

function checkPosition(codec, clean, length, index) {
  const units = codeUnits(clean.slice(0, length))
  for (const unit of UNITS) {
    units[index] = unit
    const modified = clean.slice(0, index) + String.fromCharCode(unit) + clean.slice(index + 1)
    const text = modified.slice(0, length)
    const expected = quickOutcome(() => decodeByFeed(codec, text))
    const forms = { string: text, 'code units': units }
    // The feed stops at an invalid character, so the same error is expected for a much longer text.
    if (length >= 256 && expected === `INVALID_CHARACTER at ${index}`) forms['longer string'] = modified
    for (const [form, input] of Object.entries(forms)) {
      const actual = quickOutcome(() => codec.decode(input))
      if (actual === expected) continue
      const name = `U+${unit.toString(16).toUpperCase().padStart(4, '0')}`
      same(actual, expected, `${codec} with ${name} at ${index} of ${input.length} (${form})`)
    }
  }
}

export function checkSubstitutions(lib) {
  for (const format of SUBSTITUTION_FORMATS) {
    const codec = codecOf(lib, format)
    for (const { data, length, groupStart } of TEXTS) {
      const clean = codec.encode(data).slice(0, MAX_TEXT_LENGTH)
      const start = groupStart(format.groupChars)
      for (let i = 0; i < format.groupChars; i++) checkPosition(codec, clean, length, start + i)
    }
  }
}
