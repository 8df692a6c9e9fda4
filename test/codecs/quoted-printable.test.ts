import { decodeBuffered, decodeToString, encodeBuffered, QuotedPrintable } from 'basefeed'
import { verifyCodec } from 'basefeed/testing'
import fc from 'fast-check'
import libqp from 'libqp'
import { expect, onTestFinished, test, vi } from 'vitest'
import { anyDamage, anyData, anyMail } from '../support/arbitraries.ts'
import { ascii, collect, decodeByFeed, encodeByFeed, hex, outcome, stringOf, thrownBy } from '../support/common.js'
import { scaledRuns } from '../support/seed.ts'

const strict = QuotedPrintable.strict()
const binary = QuotedPrintable.with({ binary: true })
const anyBody = fc.oneof(anyData, anyMail)
const x = (count) => 'x'.repeat(count)

test.each([
  ['', ''],
  ['a=b ü~\x7f', 'a=3Db =C3=BC~=7F'],
  ['a \t', 'a =09'],
  ['a  \r\nb\r\n', 'a =20\r\nb\r\n'],
  ['a \nb \r', 'a =0Ab =0D'],
  [' \r\r\n', ' =0D\r\n'],
  [x(75), x(75)],
  [x(77), `${x(75)}=\r\nxx`],
  [`${x(72)}==`, `${x(72)}=3D=\r\n=3D`],
  [`${x(73)}=`, `${x(73)}=\r\n=3D`],
  [`${x(74)} yz`, `${x(74)} =\r\nyz`],
])('encodes %j as %j', (data, text) => {
  expect([QuotedPrintable.encode(data), decodeToString(text, strict)]).toEqual([text, data])
})

test('binary escapes CRLF, so whitespace before it needs no escape', () => {
  expect(binary.encode('a \r\nb ')).toBe('a =0D=0Ab=20')
})

test.each([
  ['=c3=Bc', 'ü', 'INVALID_CHARACTER at 0'],
  ['a\nb', 'a\nb', 'INVALID_CHARACTER at 1'],
  ['a=\nb', 'ab', 'INVALID_CHARACTER at 2'],
  ['a \t\r\nb', 'a\r\nb', 'INVALID_CHARACTER at 1'],
  ['a = \t\r\nb', 'a b', 'INVALID_CHARACTER at 3'],
  ['a  ', 'a', 'INVALID_CHARACTER at 1'],
  ['a= ', 'a', 'INVALID_CHARACTER at 2'],
  [x(77), x(77), 'INVALID_LENGTH at 76'],
  [`${x(76)}=\r\nkiwi`, `${x(76)}kiwi`, 'INVALID_LENGTH at 76'],
  [`${x(74)}=3Dkiwi`, `${x(74)}=kiwi`, 'INVALID_LENGTH at 76'],
])('decodes %j as %j, but strict() rejects it', (text, data, error) => {
  expect([decodeToString(text, QuotedPrintable), outcome(() => strict.decode(text))]).toEqual([data, error])
})

test.each([`${x(76)}\r\n${x(76)}`, '-----BEGIN A-----\r\nbegin-base64 644 a'])('decodes %j unchanged', (text) => {
  expect(decodeToString(text, strict)).toBe(text)
})

test.each([
  ['a=G0', 'INVALID_CHARACTER at 1'],
  ['a=4G', 'INVALID_CHARACTER at 1'],
  ['a=4\r\n', 'INVALID_CHARACTER at 1'],
  ['a= 41', 'INVALID_CHARACTER at 1'],
  ['a==', 'INVALID_CHARACTER at 1'],
  ['a=4\u0141', 'INVALID_CHARACTER at 1'],
  ['a\rb', 'INVALID_CHARACTER at 1'],
  ['a\r\r\n', 'INVALID_CHARACTER at 1'],
  ['a\r', 'INVALID_CHARACTER at 1'],
  ['a\f', 'INVALID_CHARACTER at 1'],
  ['a\x7f', 'INVALID_CHARACTER at 1'],
  ['aü', 'INVALID_CHARACTER at 1'],
  ['\ufeffa', 'INVALID_CHARACTER at 0'],
  ['a=4', 'INVALID_LENGTH at 3'],
])('rejects %j', (text, error) => expect(outcome(() => QuotedPrintable.decode(text))).toBe(error))

test.each(['a=zz\r\n-----END PGP SIGNATURE-----', 'data: é', '/?a=%20', '/?a=&b=1', 'a=0x1'])(
  'does not mistake %j for PEM, a data URL or other escapes',
  (text) => {
    const error = thrownBy(() => QuotedPrintable.decode(text))
    expect([error.code, error.hint]).toEqual(['INVALID_CHARACTER', expect.stringContaining('keepInvalid')])
  },
)

test('buffers at most 65,536 whitespace characters', () => {
  const whitespace = ' \t'.repeat(32_768)
  expect(decodeToString(`a${whitespace}b${whitespace}\n`, QuotedPrintable) === `a${whitespace}b\n`).toBe(true)
  expect(outcome(() => QuotedPrintable.decode(`a${whitespace} b`))).toBe('INVALID_LENGTH at 65537')
  expect(strict.decode(QuotedPrintable.encode(whitespace + whitespace))).toHaveLength(131_072)
})

test('round-trips through libqp in both directions', () => {
  fc.assert(
    fc.property(anyBody, (data) => {
      for (const codec of [QuotedPrintable, binary]) expect(hex(libqp.decode(codec.encode(data)))).toBe(hex(data))
      // libqp leaves a lone CR unescaped, which RFC 2045 forbids.
      const body = Buffer.from(stringOf(data).replace(/\r(?!\n)/g, ''), 'latin1')
      expect(hex(QuotedPrintable.decode(libqp.wrap(libqp.encode(body), 76)))).toBe(hex(body))
    }),
    scaledRuns(5),
  )
})

test("a final '=' is a soft line break by default, and an error with checkLines", () => {
  expect(outcome(() => QuotedPrintable.decode('kiwi='))).toBe('6b697769')
  for (const codec of [strict, QuotedPrintable.with({ checkLines: true })]) {
    expect(outcome(() => codec.decode('caf=C3='))).toBe('INVALID_LENGTH at 7')
    expect(outcome(() => decodeByFeed(codec, '='))).toBe('INVALID_LENGTH at 1')
    expect(outcome(() => codec.decode('kiwi=\r\n'))).toBe('6b697769')
  }
})

test('the fast path agrees with the feeds on mail and on damaged text', () => {
  const anyCodec = fc.constantFrom(QuotedPrintable, strict, binary, QuotedPrintable.with({ ignore: '\0' }))
  fc.assert(
    fc.property(anyCodec, anyMail, anyDamage, fc.integer({ min: 1, max: 99 }), (codec, data, damage, size) => {
      const encoded = encodeByFeed(codec, data)
      expect([codec.encode(data), stringOf(collect(encodeBuffered, data, codec, new Uint8Array(size + 10)))]).toEqual([
        encoded,
        encoded,
      ])
      for (const text of [damage(encoded), damage(stringOf(data).replace(/[^\n -<>-~]/g, ' '))]) {
        const expected = outcome(() => decodeByFeed(codec, text))
        expect(outcome(() => codec.decode(text))).toBe(expected)
        expect(outcome(() => collect(decodeBuffered, text, codec, new Uint8Array(size)))).toBe(expected)
      }
    }),
    scaledRuns(9),
  )
})

test.each([QuotedPrintable, strict])('the fast path converts nearly all of the input for %s', (codec) => {
  const spies = [
    vi.spyOn(Object.getPrototypeOf(codec.newEncoderFeed(() => {})), 'onByte'),
    vi.spyOn(Object.getPrototypeOf(codec.newDecoderFeed(() => {})), 'onChar'),
  ]
  onTestFinished(() => void vi.restoreAllMocks())
  const data = ascii(`    Gr\xfc\xdfe = ${x(90)} \r\n`.repeat(500))
  expect(hex(codec.decode(codec.encode(data)))).toBe(hex(data))
  for (const { mock } of spies) expect(mock.calls.length).toSatisfy((count) => count > 0 && count < data.length / 100)
})

test('a flush restarts the column count, unless that is turned off', () => {
  const encodeTwice = (codec) => {
    let text = ''
    const feed = codec.newEncoderFeed((char) => (text += char))
    for (const message of [x(40), x(40)]) {
      for (const byte of ascii(message)) feed.consume(byte)
      feed.flush()
    }
    return text
  }
  expect([QuotedPrintable, QuotedPrintable.with({ lineBreakResetOnFlush: false })].map(encodeTwice)).toEqual([
    x(80),
    `${x(75)}=\r\n${x(5)}`,
  ])
})

test.each([{ lineBreakInterval: 76 }, { ignore: '\n' }, { ignore: '~' }, { isLenient: true }])(
  '%j is rejected, since it would lose data',
  (options) => {
    expect(() => QuotedPrintable.with(options)).toThrow(RangeError)
  },
)

test('passes a thorough verifyCodec', { tags: 'slow' }, () => {
  expect(() => verifyCodec(QuotedPrintable, { thorough: true })).not.toThrow()
})
