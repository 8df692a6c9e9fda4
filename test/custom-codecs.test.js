import * as lib from 'basefeed'
import { verifyCodec } from 'basefeed/testing'
import { describe, expect, test } from 'vitest'
import { Base45 } from '../examples/base45.ts'
import { ALPHABETIC, codecOf, collect, hex, outcome, seededBytes, stringOf, thrownBy } from './support/common.js'

const { Decoder, Encoder, EncoderDecoder } = lib

/** A codec of two letters for each byte, with any of its parts replaced. */
function codecWith({ format, encodedSize = (n) => 2 * n, decodedSize = (n) => n >> 1, encoder, decoder } = {}) {
  const Config = class extends EncoderDecoder.Config {}
  Object.assign(Config.prototype, { encodedSize, decodedSize })
  const Writer = class extends Encoder.Feed {
    onByte(byte) {
      this.emit(97 + (byte >> 4))
      this.emit(97 + (byte & 15))
    }
    onEnd() {}
  }
  const Reader = class extends Decoder.Feed {
    onChar(code) {
      if (this.high === undefined) this.high = code - 97
      else {
        this.emit(this.high * 16 + code - 97)
        this.high = undefined
      }
    }
    onEnd() {}
  }
  Object.assign(Writer.prototype, encoder)
  Object.assign(Reader.prototype, decoder)
  const Codec = class extends EncoderDecoder {
    createEncoder = () => new Writer(this.config)
    createDecoder = () => new Reader(this.config)
  }
  return new Codec(new Config({}, { name: 'Letters', maxEncodeEmit: 2, maxDecodeEmit: 1, ...format }))
}

describe('Base45', () => {
  test.each([
    ['AB', 'BB8'],
    ['Hello!!', '%69 VD92EX0'],
    ['base-45', 'UJCLQE7W581'],
    ['ietf!', 'QED8WEX0'],
  ])('writes %s as in RFC 9285', (plain, text) => {
    expect([Base45.encode(plain), lib.decodeToString(text, Base45)]).toEqual([text, plain])
  })

  test('fails with a code and a position', () => {
    const errors = ['BB8a', 'GGW', 'BB8B', 'BB8::'].map((text) => outcome(() => Base45.decode(text)))
    expect(errors).toEqual([
      'INVALID_CHARACTER at 3',
      'INVALID_VALUE at 2',
      'INVALID_LENGTH at 4',
      'INVALID_VALUE at 4',
    ])
  })

  test('gets every helper and the common options', () => {
    const data = seededBytes(9001)
    const wrapped = Base45.with({ lineBreakInterval: 10 }).strict()
    const text = wrapped.encode(data)
    expect(text.split('\n').join('')).toBe(Base45.encode(data))
    expect(stringOf(collect(lib.encodeBuffered, data, wrapped))).toBe(text)
    expect(stringOf(lib.encodeToCharArray(data, wrapped))).toBe(text)
    expect(hex(collect(lib.decodeBuffered, lib.encodeToByteArray(data, wrapped), wrapped, 5))).toBe(hex(data))
    expect(lib.decodeInto(text, wrapped, new Uint8Array(9001))).toBe(9001)
    expect(lib.decodeValue(lib.encodeValue(-5, 'int32', Base45), 'int32', Base45)).toBe(-5)
    expect(() => Base45.with({ lineSeparator: ' ' })).toThrow(RangeError)
  })
})

test('a wrong size calculator gets an error, never a cut result', () => {
  const codec = codecWith({ encodedSize: (n) => n, decodedSize: () => Number.NaN })
  for (const run of [
    () => codec.encode('kiwi'),
    () => lib.encodeToByteArray(seededBytes(5000), codec),
    () => lib.encodeInto('kiwi', codec, new Uint8Array(99)),
    () => lib.encodeBuffered('kiwi', codec, () => {}),
    () => codec.decode('aa'),
  ]) {
    expect(thrownBy(run)).toMatchObject({ code: 'SIZE', message: expect.stringContaining('size calculator') })
  }
})

test('an option that the author adds is checked, inherited and made strict', () => {
  const codec = codecWith({ format: { defaults: { forgives: true, rounds: 1 }, strict: { forgives: false } } })
  expect(codec.with({ rounds: 2 }).strict().config).toMatchObject({ rounds: 2, forgives: false, isLenient: false })
  expect(() => codec.with({ rounds: '2' })).toThrow(RangeError)
  expect(() => codec.with({ round: 2 })).toThrow(TypeError)
})

test('text beyond ASCII has to be declared', () => {
  const braille = {
    encoder: {
      onByte(byte) {
        this.emit(0x2800 + byte)
      },
    },
    decoder: {
      onChar(code) {
        this.emit(code - 0x2800)
      },
    },
    decodedSize: (n) => n,
  }
  expect(() => codecWith(braille).encode('k')).toThrow(RangeError)
  const codec = codecWith({ ...braille, format: { isAscii: false } })
  expect(codec.encode('k')).toBe('⡫')
  verifyCodec(codec)
})

test('a codec may put out nothing until the end, and the base class pads', () => {
  const backwards = (emitAll) => ({
    [emitAll](unit) {
      this.units ??= []
      this.units.push(unit)
    },
    onEnd() {
      for (const unit of this.units?.splice(0).reverse() ?? []) this.emit(unit)
    },
  })
  const format = { maxEncodeEmit: Number.POSITIVE_INFINITY, maxDecodeEmit: Number.POSITIVE_INFINITY, padTo: 4 }
  const codec = codecWith({
    format,
    encodedSize: (n) => n,
    decodedSize: (n) => n,
    encoder: backwards('onByte'),
    decoder: backwards('onChar'),
  })
  expect(codec.encode('kiwis')).toBe('siwik===')
  expect(stringOf(collect(lib.decodeBuffered, 'siwik===', codec.strict(), 2))).toBe('kiwis')
})

describe('verifyCodec', () => {
  const variants = [
    lib.Base32.Crockford.with({ checksum: true, hyphenInterval: 2, lineBreakInterval: 5 }),
    lib.Base85.Adobe.strict(),
  ]
  test.each([...[...ALPHABETIC, 'UTF8'].map((codec) => codecOf(lib, { codec })), ...variants, Base45, codecWith()])(
    'passes %s',
    (codec) => {
      expect(() => verifyCodec(codec)).not.toThrow()
    },
  )

  let sharedHigh
  test.each([
    [
      'round trip',
      [200],
      {
        encoder: {
          onByte(byte) {
            this.emit(97 + (Math.min(byte, 199) >> 4))
            this.emit(97 + (Math.min(byte, 199) & 15))
          },
        },
      },
    ],
    ['size bound', [0, 0, 0, 0, 0, 0], { encodedSize: (n) => Math.min(2 * n, 10) }],
    ['size bound', [0], { decodedSize: (n) => n >> 2 }],
    ['emit bound', [0], { format: { maxEncodeEmit: 1 } }],
    ['emit bound', [0], { format: { maxDecodeEmit: 0 } }],
    [
      'life cycle',
      [],
      {
        encodedSize: (n) => 2 * n + 1,
        encoder: {
          onEnd() {
            this.emit(32)
          },
        },
      },
    ],
    [
      'chunk cuts',
      [0],
      {
        decoder: {
          onChar(code) {
            if (sharedHigh !== undefined) this.emit(sharedHigh * 16 + code - 97)
            sharedHigh = sharedHigh === undefined ? code - 97 : undefined
          },
          onEnd() {
            sharedHigh = undefined
          },
        },
      },
    ],
  ])('catches a broken %s, at %j', (rule, input, parts) => {
    const error = thrownBy(() => verifyCodec(codecWith(parts)))
    expect(error.message).toContain(`Letters fails on the bytes [${input.join(', ')}]: ${rule}`)
    expect([...error.input]).toEqual(input)
  })

  test('catches a constructor that loses the options', () => {
    class Fixed extends Base45.constructor {
      constructor() {
        super(Base45.config)
      }
    }
    expect(() => verifyCodec(new Fixed())).toThrow('loses its options')
  })
})
