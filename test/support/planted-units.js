// Portable. An engine's own decoder may take one odd character for a digit, and only in text of some lengths.
import { codecOf, codeUnits, decodeByFeed, describeError, seededBytes } from './common.js'
import { PLANTED_FORMATS } from './formats.js'
import { same } from './same.js'

const LATIN1 = Array.from({ length: 256 }, (_, unit) => unit)
const WITH_A_MEANING_IN_THE_LOW_BYTE = [
  ...Array.from('02Aa+/-_= \n', (char) => 0x100 + char.charCodeAt(0)),
  ...[0x4100, 0x4141, 0x8041, 0xd841, 0xdc41, 0xff41],
]
const LETTERS_IN_ANOTHER_CASE = [0x131, 0x17f, 0x212a]
const WIDE_SPACES_AND_ENDS = [0x100, 0x2028, 0x3000, 0xfeff, 0xffff]
const UNITS = [...LATIN1, ...WITH_A_MEANING_IN_THE_LOW_BYTE, ...LETTERS_IN_ANOTHER_CASE, ...WIDE_SPACES_AND_ENDS]

const LONGEST = 4096
const MIXED = seededBytes(LONGEST)
const ALL_ONES = new Uint8Array(LONGEST).fill(255)

/** In the short text the group comes last. In the long one it lies where vectors are at work. */
const TEXTS = [
  { data: MIXED, length: 16, groupAt: (groupChars) => 16 - groupChars },
  { data: MIXED, length: 256, groupAt: () => 16 },
  // Vector code lets bits of a neighbour leak in: simdutf 5.3 takes U+007F only before one digit in eight, such as `_`.
  { data: ALL_ONES, length: 256, groupAt: () => 16 },
]

/** Like `outcome`, whose hexadecimal would take most of the time in an interpreter. */
function quickOutcome(decode) {
  try {
    return `bytes ${decode().join()}`
  } catch (error) {
    return describeError(error)
  }
}

function checkPlace(codec, clean, length, at) {
  const units = codeUnits(clean.slice(0, length))
  for (const unit of UNITS) {
    units[at] = unit
    const planted = clean.slice(0, at) + String.fromCharCode(unit) + clean.slice(at + 1)
    const text = planted.slice(0, length)
    const expected = quickOutcome(() => decodeByFeed(codec, text))
    const forms = { string: text, 'code units': units }
    // The feed stops at a refused character, so its answer holds for a far longer text at no cost.
    if (length >= 256 && expected === `INVALID_CHARACTER at ${at}`) forms['longer string'] = planted
    for (const [form, input] of Object.entries(forms)) {
      const actual = quickOutcome(() => codec.decode(input))
      if (actual === expected) continue
      const name = `U+${unit.toString(16).toUpperCase().padStart(4, '0')}`
      same(actual, expected, `${codec} with ${name} at ${at} of ${input.length} (${form})`)
    }
  }
}

export function checkPlantedUnits(lib) {
  for (const format of PLANTED_FORMATS) {
    const codec = codecOf(lib, format)
    for (const { data, length, groupAt } of TEXTS) {
      const clean = codec.encode(data).slice(0, LONGEST)
      const start = groupAt(format.groupChars)
      for (let place = 0; place < format.groupChars; place++) checkPlace(codec, clean, length, start + place)
    }
  }
}
