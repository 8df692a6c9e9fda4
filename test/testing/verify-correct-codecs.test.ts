// Correct codecs, some of them unusual, which verifyCodec must accept.
import * as lib from 'basefeed'
import { verifyCodec } from 'basefeed/testing'
import { describe, expect, test } from 'vitest'
import { ModHex } from '../../examples/modhex.ts'
import { Base45 } from '../../src/codecs/base45.ts'
import { ALPHABETIC, codecOf, WHOLE_NUMBERS } from '../support/common.js'
import { A, allAtEnd, decodeRun, encodeRun, isLetter, LETTERS, letters } from '../support/letters.js'

function aliasesOf({ name, config: { alphabet, ignoreCase, acceptAliases } }) {
  const otherCase = ignoreCase ? alphabet.toLowerCase() + alphabet.toUpperCase() : ''
  if (!acceptAliases) return otherCase
  return otherCase + (name === 'Base32.Crockford' ? 'OILoil-' : '+/-_')
}

function expectThoroughPass(codec) {
  expect(() => verifyCodec(codec, { thorough: true, aliases: aliasesOf(codec) })).not.toThrow()
}

const BUILT_IN = [
  ...[...ALPHABETIC, ...WHOLE_NUMBERS, 'UTF8'].map((codec) => codecOf(lib, { codec })),
  lib.Base32.Crockford.with({ checksum: true, hyphenInterval: 2, lineBreakInterval: 5 }).strict(),
  lib.Base85.Adobe.strict(),
  lib.Hex.with({ prefix: '0x' }).strict(),
  Base45,
]

test.each(BUILT_IN)('%s passes the thorough checks', { tags: 'slow' }, expectThoroughPass)

test.each([
  ModHex.strict(),
  letters({ encoder: { onRun: encodeRun }, decoder: { onRun: decodeRun }, format: { padTo: 8, maxEncodeEmit: 8 } }),
])('%s passes the thorough checks', expectThoroughPass)

test('verifyCodec can be passed to forEach', () => {
  expect(() => [letters(), letters({ reserved: '' })].forEach(verifyCodec)).not.toThrow()
})

describe('the default checks accept an option', () => {
  const option = (defaults, letterOf, digitOf, more) => ({
    format: { defaults },
    encoder: letterOf && {
      letterOf(digit) {
        return letterOf(digit, this.config)
      },
    },
    decoder: digitOf && {
      digitOf(code) {
        return digitOf(code, this.config)
      },
    },
    ...more,
  })
  const normalizedOption = (defaults, normalize) => ({
    format: { defaults },
    extend: (Config) =>
      class extends Config {
        constructor(options) {
          super(options)
          normalize(this)
        }
      },
  })
  const eitherCase = (code) => LETTERS.indexOf(String.fromCharCode(code).toLowerCase())
  const inverseOf = (factor) => [...LETTERS].findIndex((_, i) => (i * factor) % 16 === 1)
  const reject = () => {
    throw new RangeError('no')
  }
  let calls = 0

  test.each([
    ['that only the encoder needs', option({ upper: false }, (digit, c) => (c.upper ? 65 : A) + digit, eitherCase)],
    ['for reading another dialect', option({ old: false }, undefined, (code, c) => (c.old ? A + 15 - code : code - A))],
    ['that loses data on purpose', option({ masked: false }, (digit, c) => (c.masked ? 42 : A + digit))],
    [
      'whose text the decoder rejects',
      option(
        { forPrint: false },
        (digit, c) => (c.forPrint ? 65 : A) + digit,
        (code, c) => (c.forPrint ? reject() : code - A),
      ),
    ],
    [
      'that varies the text',
      option({ mixed: false }, (digit, c) => (c.mixed && calls++ % 7 === 0 ? 65 : A) + digit, eitherCase),
    ],
    [
      'that must be odd, and is not validated',
      option(
        { factor: 1 },
        (digit, c) => A + ((digit * c.factor) % 16),
        (code, c) => ((code - A) * inverseOf(c.factor)) % 16,
      ),
    ],
    [
      'that is one of two strings, and is not validated',
      option(
        { order: 'rising' },
        (digit, c) => (c.order === 'rising' ? A + digit : A + 15 - digit),
        (code, c) => (c.order === 'falling' ? A + 15 - code : code - A),
      ),
    ],
    [
      'that is one of two numbers, which the decoder detects from the text',
      option({ page: 3 }, (digit, c) => ((c.page * 32) % 128) + 1 + digit, eitherCase),
    ],
    ['that has only one valid value', normalizedOption({ width: 4 }, (config) => config.width === 4 || reject())],
    ['that the config clamps', normalizedOption({ width: 4 }, (config) => (config.width = Math.min(config.width, 4)))],
    [
      'that the config corrects',
      normalizedOption({ style: 'plain' }, (c) => (c.style = c.style === 'fancy' ? 'fancy' : 'plain')),
    ],
    [
      'that depends on another option',
      normalizedOption({ width: 0, ruled: false }, (c) => (c.ruled = c.width > 0 && c.ruled)),
    ],
    ['that is a function', option({ log: () => {} })],
  ])('%s', (_, parts) => expect(() => verifyCodec(letters(parts))).not.toThrow())
})

describe('a format that emits at the end', () => {
  const sumOf = (bytes) => bytes.reduce((sum, byte) => (sum * 31 + byte) % 251, 7)
  function wholeMessage(defaults) {
    return allAtEnd({
      format: { defaults: { byteLength: null, maxBytes: 65536, ...defaults } },
      encodedSize: (n) => 2 * n + 2,
      encode(bytes) {
        const { byteLength, maxBytes } = this.config
        if (bytes.length > maxBytes) throw new lib.EncodingSizeException('raise maxBytes')
        if (byteLength !== null && bytes.length !== byteLength) this.fail('INVALID_LENGTH')
        return [...bytes, sumOf(bytes)].flatMap((byte) => [A + (byte >> 4), A + (byte & 15)])
      },
      decode(codes) {
        if (!codes.every(isLetter)) this.fail('INVALID_CHARACTER')
        if (codes.length % 2) this.fail('INVALID_LENGTH')
        const bytes = codes.flatMap((code, i) => (i % 2 ? [(codes[i - 1] - A) * 16 + code - A] : []))
        if (bytes.pop() !== sumOf(bytes)) this.fail('INVALID_CHECK')
        return bytes
      },
    })
  }

  test.each([{}, { byteLength: 16 }, { byteLength: 48 }, { maxBytes: 20 }])('passes with %j', (defaults) => {
    expect(() => verifyCodec(wholeMessage(defaults), { thorough: true })).not.toThrow()
  })

  test('fails if it accepts no data', () => {
    expect(() => verifyCodec(wholeMessage({ maxBytes: 0 }))).toThrow('rejects every sample')
  })
})
