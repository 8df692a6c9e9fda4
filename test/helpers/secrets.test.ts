import * as lib from 'basefeed'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { anyDamage, anyData, specOf } from '../support/arbitraries.ts'
import {
  ALPHABETIC,
  ascii,
  codecOf,
  codeUnits,
  decodeByFeed,
  encodeByFeed,
  hex,
  outcome,
  stringOf,
} from '../support/common.js'
import { letters } from '../support/letters.js'

const { Base16, Base32, Base64, Hex, decodeSecret, encodeSecret } = lib

const referenceCodecOf = (codec) => codec.strict().with({ ignore: '\r\n', ignoreCase: codec.config.ignoreCase })
const differsFromFeeds = (codec) => (text) =>
  outcome(() => decodeSecret(text, codec)) !== outcome(() => decodeByFeed(referenceCodecOf(codec), text))

describe.each(ALPHABETIC.filter((name) => /^(Base16|Hex|Base32\.[DH]|Base64)/.test(name)))('%s', (name) => {
  const anyCodec = specOf(lib, name)
    .map((spec) => codecOf(lib, spec))
    .filter(({ config }) => !config.prefix && config.bitOrder === 'msb')

  test('has the results, error codes and positions of the feeds, with any options', () => {
    fc.assert(
      fc.property(anyCodec, anyData, anyDamage, (codec, data, damage) => {
        const text = encodeByFeed(codec, data)
        expect(stringOf(encodeSecret(data, codec))).toBe(text)
        for (const form of [text, ascii(text), codeUnits(text)])
          expect(hex(new Uint8Array(decodeSecret(form, codec).buffer))).toBe(hex(data))
        expect([damage(text), text.toLowerCase(), text.toUpperCase()].filter(differsFromFeeds(codec))).toEqual([])
      }),
    )
  })
})

/** Yields every string of up to `length` characters from `chars`. */
function* textsOf(chars, length) {
  yield ''
  if (length > 0) for (const rest of textsOf(chars, length - 1)) for (const char of chars) yield char + rest
}

test.each([
  [Base64.Default, 'AB=\n', 6],
  [Base64.UrlSafeNoPad, 'AB= ', 5],
  [Base32.Default, 'A=', 10],
  [Base32.Hex.with({ paddingChar: 'z' }), '0zZ', 8],
  [Hex.with({ lineBreakInterval: 2, lineSeparator: ': ' }), 'a: \n', 6],
  [Hex.with({ lineBreakInterval: 3, lineSeparator: ':' }), 'a: \n', 5],
])('%s agrees with the feeds on every short text of %j', (codec, chars, length) => {
  expect([...textsOf(chars, length)].filter(differsFromFeeds(codec))).toEqual([])
})

test.each([Base64.Default, Base64.UrlSafe, Base32.Default, Base16])(
  '%s agrees with the feeds on every character up to U+0180',
  (codec) => {
    const texts = Array.from({ length: 0x180 }, (_, code) => `AAAAAAA${String.fromCharCode(code)}`)
    expect(texts.filter(differsFromFeeds(codec))).toEqual([])
  },
)

test('any buffer or view is data, and a string is not', () => {
  const { buffer } = Uint8Array.of(1, 2, 3)
  expect([buffer, new DataView(buffer, 1)].map((data) => stringOf(encodeSecret(data, Hex)))).toEqual(['010203', '0203'])
  expect(() => encodeSecret('key', Hex)).toThrow(/received string: pass a Uint8Array/)
  expect(() => encodeSecret([1], Hex)).toThrow(/pass Uint8Array.from/)
  expect(() => decodeSecret(12, Hex)).toThrow(TypeError)
})

test.each([
  ...[lib.Base2, Base32.Crockford, lib.NotBase64Url, lib.Base58.Default, lib.UTF8].map((codec) => [codec, 'pass Hex']),
  [letters({ format: { id: 'Base16' } }), 'pass Hex'],
  [Hex.with({ prefix: '0x' }), 'no prefix'],
  [Base64.Default.with({ bitOrder: 'lsb' }), "bitOrder: 'msb'"],
  [Base64, 'such as Base64.Default'],
  [undefined, 'Expected a codec'],
])('codec %# is a TypeError', (codec, advice) => {
  for (const run of [() => encodeSecret(Uint8Array.of(1), codec), () => decodeSecret('00', codec)]) {
    expect(run).toThrow(TypeError)
    expect(run).toThrow(advice)
  }
})

test.each(['a2l3aQ==', 'a2l3aR=='])('the array that %s was decoded in is wiped', (text) => {
  const wiped = []
  const { fill } = Uint8Array.prototype
  const spy = vi.spyOn(Uint8Array.prototype, 'fill').mockImplementation(function (...args) {
    if (args.length === 1 && args[0] === 0) wiped.push(stringOf(this))
    return fill.apply(this, args)
  })
  outcome(() => decodeSecret(text, Base64.Default.with({ backFillBuffers: false })))
  spy.mockRestore()
  expect(wiped).toContain('kiwi\0\0')
})
