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

/** A case as the vectors have it, with random options that do not clash. */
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

const run = fc.oneof(
  fc.uint8Array({ maxLength: 20 }),
  fc.tuple(fc.nat(400), fc.nat()).map(([length, seed]) => seededBytes(length, seed)),
  fc.tuple(fc.nat(40), fc.constantFrom(0, 255)).map(([length, byte]) => new Uint8Array(length).fill(byte)),
)

/** Short and long data, with runs of zeros and ones. */
export const anyData = fc
  .array(run, { maxLength: 4 })
  .map((runs) => Uint8Array.from(runs.flatMap((bytes) => [...bytes])))

const mailPiece = fc.oneof(
  fc.constantFrom(' ', '\t', '  ', '\r', '\n', '\r\n', ' \r\n', '=', '.', 'ü', '\0', '\x7f', 'kiwi'),
  fc.integer({ min: 66, max: 78 }).map((length) => 'x'.repeat(length)),
)

/** Data with blanks and line ends in every order, many of them near the end of a line of 76. */
export const anyMail = fc
  .array(mailPiece, { maxLength: 30, size: 'max' })
  .map((pieces) => new TextEncoder().encode(pieces.join('')))

export function dataFor(codec, data) {
  return codec.config.allowPartialGroup === false ? data.subarray(data.length % 4) : data
}

const splinter = fc.oneof(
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

/** A function that damages a text in a few places, or not at all. Ends are hit often, since most rules are there. */
export const anyDamage = fc
  .array(fc.tuple(fc.oneof(fc.nat(), fc.integer({ min: -9, max: 0 })), fc.nat(2), splinter), { maxLength: 3 })
  .map((edits) =>
    Object.assign(
      (text) =>
        edits.reduce((old, [place, removed, added]) => {
          const at = Math.max(0, place < 0 ? old.length + 1 + place : place % (old.length + 1))
          return old.slice(0, at) + added + old.slice(at + removed)
        }, text),
      { toString: () => JSON.stringify(edits) },
    ),
  )

/** A function that cuts a sequence into chunks, down to single units. */
export const anyCuts = fc.array(fc.oneof(fc.nat(3), fc.nat(300)), { maxLength: 6 }).map((sizes) =>
  Object.assign(
    (sequence) => {
      const cycle = [1, ...sizes]
      const chunks = []
      for (let at = 0; at < sequence.length; at += chunks.at(-1).length) {
        chunks.push(sequence.slice(at, at + cycle[chunks.length % cycle.length]))
      }
      return chunks
    },
    { toString: () => JSON.stringify(sizes) },
  ),
)
