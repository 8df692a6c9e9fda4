import * as lib from 'basefeed'
import { describe, expect, test } from 'vitest'
import { ALPHABETIC, codecOf, outcome, seededBytes } from '../support/common.js'

const { Alphabet, Base16, Base32, Base46, Base64, Base85, Base91, NotBase64Url, UTF8 } = lib
const { Crockford } = Base32

describe('with()', () => {
  test.each([
    [Base16, { padEncoded: false }],
    [Base16, { checkTrailingBits: true }],
    [Base16, { toString: 1 }],
    [Base16, { typo: undefined }],
    [Base32.Default, { checksum: true }],
    [Crockford, { paddingChar: '=' }],
    [NotBase64Url, { encodeToUrlSafe: true }],
    [Base85.Git, { allowPartialGroup: true }],
    [Base46, { bitOrder: 'lsb' }],
    [UTF8, { isLenient: true }],
    [UTF8, { lineBreakInterval: 4 }],
    [Base16, null],
    [Base16, 'lower'],
  ])('%s rejects %j with a TypeError', (codec, options) => {
    expect(() => codec.with(options)).toThrow(TypeError)
  })

  test.each([
    [Base16, { alphabet: '0123456789ABCDE' }],
    [Base16, { alphabet: '0123456789ABCDEE' }],
    [Base16, { alphabet: '0123456789ABCDE ' }],
    [Base16, { alphabet: '0123456789ABCDEé' }],
    [Base16, { alphabet: '0123456789abcDEF', encodeToLowercase: true }],
    [Base16, { ignore: 'a' }],
    [Base16, { lineSeparator: 'F' }],
    [Base16, { lineSeparator: '\u2028' }],
    [Base16, { lineSeparator: '' }],
    [Base16, { lineBreakInterval: -1 }],
    [Base16, { lineBreakInterval: 1.5 }],
    [Base16, { lineBreakInterval: '4' }],
    [Base16, { isLenient: 'yes' }],
    [Base16, { ignoreCase: null }],
    [Base16, { bitOrder: 'big' }],
    [Base32.Default, { paddingChar: 'a' }],
    [Base64.Default, { paddingChar: '==' }],
    [Base64.Default, { paddingChar: ' ' }],
    [Base64.Default, { ignore: '=' }],
    [Base64.Default, { ignoreCase: true }],
    [Base64.Default, { encodeToLowercase: true }],
    [Base64.Default, { alphabet: Alphabet.Base64UnixCrypt, encodeToUrlSafe: true }],
    [Base64.UrlSafe, { ignore: '-' }],
    [Crockford, { checkSymbol: '#' }],
    [Crockford, { checkSymbol: '*', checksum: true }],
    [Crockford, { checkSymbol: '*', ignore: '*' }],
    [Crockford, { checksum: true, ignore: 'u' }],
    [Crockford, { checksum: true, alphabet: Base32.Default.config.alphabet }],
    [Crockford, { hyphenInterval: -1 }],
    [Base85.Ascii85, { ignore: 'z' }],
    [Base85.Ascii85, { alphabet: Base85.Z85.config.alphabet }],
    [Base85.Adobe, { lineSeparator: '~' }],
    [UTF8, { replacement: 'drop' }],
  ])('%s rejects %j with a RangeError', (codec, options) => {
    expect(() => codec.with(options)).toThrow(RangeError)
  })

  test('inherits the other options and does not change the original', () => {
    const codec = Base64.Mime.with({ padEncoded: false }).with({ ignore: ':', padEncoded: undefined })
    expect(codec.config).toMatchObject({ lineBreakInterval: 76, padEncoded: false, ignore: ':' })
    expect(Base64.Mime.config.padEncoded).toBe(true)
    expect([codec.name, `${codec}`]).toEqual(['Base64.Mime', 'Base64.Mime.with({"padEncoded":false,"ignore":":"})'])
    expect([Base64, codec, codec.config, codec.config.options].every(Object.isFrozen)).toBe(true)
  })

  test('recalculates a default for a new alphabet, unless the caller set that option', () => {
    const mixed = Base32.Default.with({ alphabet: Alphabet.Base32Consonants })
    expect(mixed.config.ignoreCase).toBe(false)
    expect(mixed.with({ alphabet: Alphabet.ZBase32 }).config.ignoreCase).toBe(true)
    expect(Base32.Default.strict().with({ alphabet: Alphabet.ZBase32 }).config.ignoreCase).toBe(false)
    expect(Base64.UrlSafe.with({ alphabet: Alphabet.Base64UnixCrypt }).config.encodeToUrlSafe).toBe(false)
    expect(Base64.UrlSafe.with({ encodeToUrlSafe: false }).encode(Uint8Array.of(255))).toBe('/w==')
    expect(Base64.Default.with({ encodeToUrlSafe: true }).encode(Uint8Array.of(255))).toBe('_w==')
  })

  test('accepts a config only if it is of the same format', () => {
    const data = seededBytes(100)
    for (const [codec, other] of [
      [Base64.UrlSafeNoPad.with({ ignore: ':' }), Base64.Mime],
      [Base32.Default, Base32.Hex],
      [Base91.Classic, Base91.Roydl],
    ]) {
      expect({ ...codec.with(other.config).config }).toEqual({ ...other.config })
      expect(codec.with(other.config).encode(data)).toBe(other.encode(data))
    }
    expect(() => Base32.Default.with(Crockford.config)).toThrow(TypeError)
    expect(() => Base91.Classic.with(Base91.Sortable.config)).toThrow(TypeError)
  })

  test.each([...ALPHABETIC, 'UTF8'])('accepts a spread config of %s', (name) => {
    const codec = codecOf(lib, { codec: name })
    expect({ ...codec.with({ ...codec.config }).config }).toEqual({ ...codec.config })
  })
})

test('strict() turns every leniency off', () => {
  expect(Base64.Default.with({ ignore: ':', allowConcatenated: true }).strict().config).toMatchObject({
    isLenient: false,
    ignore: '',
    acceptAliases: false,
    checkPadding: true,
    checkTrailingBits: true,
    allowConcatenated: false,
  })
  expect({ ...UTF8.strict().config }).toEqual({ replacement: 'throw', backFillBuffers: true })
  expect(outcome(() => Crockford.strict().decode('O0'))).toBe('INVALID_CHARACTER at 0')
})

test('the size calculators count line breaks and look at the end of the text', () => {
  expect([48, 49].map((count) => Base64.Pem.config.encodeOutMaxSize(count))).toEqual([64, 69])
  expect(Base64.Default.config.decodeOutMaxSize(6)).toBe(4)
  expect(Base64.Default.config.decodeOutMaxSizeOrFail('aw==\r\n')).toBe(1)
  expect(Base16.config.encodeOutMaxSize(2 ** 40)).toBe(2 ** 41)
  expect(() => Base16.config.encodeOutMaxSize(-1)).toThrow(RangeError)
  expect(() => Base16.config.encodeOutMaxSize(2 ** 52)).toThrow(lib.EncodingSizeException)
})
