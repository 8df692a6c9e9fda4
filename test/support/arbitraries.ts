import fc from 'fast-check'
import { codecOf, seededBytes } from './common.js'

const VISIBLE = Array.from({ length: 94 }, (_, i) => String.fromCharCode(33 + i))

const VALUES = {
  isLenient: fc.constantFrom(true, false, null),
  ignore: fc.constantFrom(':', '-', '\u200b', 'O\0'),
  lineBreakInterval: fc.constantFrom(0, 1, 2, 5, 16, 64, 76, 1000, 2 ** 40),
  lineSeparator: fc.constantFrom('\n', '\r\n', ' ', '-', '\n'.repeat(16), '\t'.repeat(17)),
  paddingChar: fc.constantFrom(null, '=', '~', '-', 'z'),
  prefix: fc.constantFrom('0x', '\\x', '#', 'hex: ', '00x', ' 0x0'),
  bitOrder: fc.constantFrom('msb', 'lsb'),
  hyphenInterval: fc.constantFrom(0, 1, 4, 9),
  checkSymbol: fc.constantFrom(null, '*', 'U', 'u', '='),
  replacement: fc.constantFrom('U+FFFD', '?', 'throw'),
}

/** Generates an argument for `codecOf`: the named codec with random options that are valid together. */
export function specOf(lib, name) {
  const { config } = codecOf(lib, { codec: name })
  const length = config.alphabet?.length
  const digits = VISIBLE.filter((char) => !(/Ascii85|Adobe/.test(name) && 'z~'.includes(char)))
  const values = (key) =>
    key === 'alphabet'
      ? fc.shuffledSubarray(digits, { minLength: length, maxLength: length }).map((chars) => chars.join(''))
      : (VALUES[key] ?? fc.boolean())
  const rarely = (key) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, values(key))
  const options = fc.record(Object.fromEntries(Object.keys(config).map((key) => [key, rarely(key)])))
  return fc
    .record({ codec: fc.constant(name), options, strict: fc.constantFrom(false, false, true) })
    .filter((spec) => {
      try {
        return !!codecOf(lib, spec)
      } catch (error) {
        if (error instanceof RangeError) return false
        throw error
      }
    })
}

const byteRun = fc.oneof(
  fc.uint8Array({ maxLength: 20 }),
  fc.tuple(fc.nat(400), fc.nat()).map(([length, seed]) => seededBytes(length, seed)),
  fc.tuple(fc.nat(40), fc.constantFrom(0, 255)).map(([length, byte]) => new Uint8Array(length).fill(byte)),
)

/** Short and long data, with runs of zeros and ones. */
export const anyData = fc
  .array(byteRun, { maxLength: 4 })
  .map((runs) => Uint8Array.from(runs.flatMap((bytes) => [...bytes])))

const mailFragment = fc.oneof(
  fc.constantFrom(' ', '\t', '  ', '\r', '\n', '\r\n', ' \r\n', '=', '.', 'ü', '\0', '\x7f', 'kiwi'),
  fc.integer({ min: 66, max: 78 }).map((length) => 'x'.repeat(length)),
)

/** Data with spaces, tabs and line breaks in any order, often close to the line limit of 76 characters. */
export const anyMail = fc
  .array(mailFragment, { maxLength: 30, size: 'max' })
  .map((fragments) => new TextEncoder().encode(fragments.join('')))

/** Trims the data to a multiple of 4 bytes if the codec requires that. */
export function dataFor(codec, data) {
  return codec.config.allowPartialGroup === false ? data.subarray(data.length % 4) : data
}

const insertion = fc.oneof(
  fc.constantFrom(
    '',
    ' ',
    '\n',
    '\r\n',
    ' '.repeat(70),
    '=',
    '==',
    '-',
    '_',
    'z',
    '~',
    '\0',
    '\xe9',
    '\u0141',
    '\ufeff',
    '\ud800',
  ),
  fc.constantFrom(...VISIBLE),
  fc.constantFrom('!!!!!', 'uuuuu', 's8W-"', '777', '~>', '0x', '----', '-----END', '---- BEGIN'),
)

/** Generates a function that makes up to three edits to a text. Many are near the end, where most rules apply. */
export const anyDamage = fc
  .array(fc.tuple(fc.oneof(fc.nat(), fc.integer({ min: -9, max: 0 })), fc.nat(2), insertion), { maxLength: 3 })
  .map((edits) =>
    Object.assign(
      (text) =>
        edits.reduce((current, [position, removed, added]) => {
          const offset = Math.max(0, position < 0 ? current.length + 1 + position : position % (current.length + 1))
          return current.slice(0, offset) + added + current.slice(offset + removed)
        }, text),
      { toString: () => JSON.stringify(edits) },
    ),
  )

/** Generates a function that splits a sequence into chunks, which may be empty or as short as one unit. */
export const anyCuts = fc.array(fc.oneof(fc.nat(3), fc.nat(300)), { maxLength: 6 }).map((sizes) =>
  Object.assign(
    (sequence) => {
      const cycle = [1, ...sizes]
      const chunks = []
      for (let offset = 0; offset < sequence.length; offset += chunks.at(-1).length) {
        chunks.push(sequence.slice(offset, offset + cycle[chunks.length % cycle.length]))
      }
      return chunks
    },
    { toString: () => JSON.stringify(sizes) },
  ),
)
