// Each codec here has one typical mistake. verifyCodec must say which check failed and how to fix it.
import { verifyCodec } from 'basefeed/testing'
import { describe, expect, test } from 'vitest'
import { Base45 } from '../../src/codecs/base45.ts'
import { thrownBy } from '../support/common.js'
import { A, decodeRun, encodeRun, isLetter, LETTERS, letters } from '../support/letters.js'

const messageFor = (parts, options) => thrownBy(() => verifyCodec(letters(parts), options)).message

let sharedHigh
const sharingState = {
  onChar(code) {
    if (sharedHigh !== undefined) this.emit(sharedHigh * 16 + code - A)
    sharedHigh = sharedHigh === undefined ? code - A : undefined
  },
  onEnd() {
    sharedHigh = undefined
  },
}
const endingInSpace = {
  onEnd() {
    this.emit(32)
  },
}
const clipping = {
  onByte(byte) {
    this.emit(A + (Math.min(byte, 199) >> 4))
    this.emit(A + (Math.min(byte, 199) & 15))
  },
}
const spaceForZero = {
  encoder: { letterOf: (digit) => (digit ? A + digit : 32) },
  decoder: { digitOf: (code) => (code === 32 ? 0 : code - A) },
}

test.each([
  ['round trip', 'must reverse the encoder', [200], { encoder: clipping }],
  ['round trip', 'never reaches onChar', [0], spaceForZero],
  ['size bound', 'Increase the result of encodedSize', [0, 0, 0, 0, 0, 0], { encodedSize: (n) => Math.min(2 * n, 10) }],
  ['size bound', 'Increase the result of decodedSize', [0], { decodedSize: (n) => n >> 2 }],
  ['emit bound', 'maxEncodeEmit', [0], { format: { maxEncodeEmit: 1 } }],
  ['emit bound', 'maxDecodeEmit', [0], { format: { maxDecodeEmit: 0 } }],
  ['life cycle', 'onEnd must reset', [], { encodedSize: (n) => 2 * n + 1, encoder: endingInSpace }],
  ['chunk boundaries', 'Keep all state in the feed', [0], { decoder: sharingState }],
])('a failed %s check says "%s", and reports the smallest data', (rule, advice, input, parts) => {
  const error = thrownBy(() => verifyCodec(letters(parts)))
  expect(error.message).toContain(`Letters fails on the bytes [${input.join(', ')}]: ${rule}`)
  expect(error.message).toContain(advice)
  expect([...error.input]).toEqual(input)
})

test('state that is not reset by a flush', () => {
  const encoder = {
    letterOf(digit) {
      return this.hasEnded ? A : A + digit
    },
    onEnd() {
      this.hasEnded = true
    },
  }
  expect(messageFor({ encoder })).toContain('different output after flush()')
})

test('a feed in an infinite loop', () => {
  const encoder = {
    onEnd() {
      for (;;) this.emit(A)
    },
  }
  expect(messageFor({ encoder })).toContain('infinite loop')
})

describe('options', () => {
  const encoderWith = (letterOf) => ({
    letterOf(digit) {
      return letterOf(digit, this.config)
    },
  })
  const mirror = (digit, { mirrored }) => (mirrored ? 15 - digit : digit)
  const mirrored = {
    format: { defaults: { mirrored: false } },
    encoder: encoderWith((digit, config) => A + mirror(digit, config)),
    decoder: {
      digitOf(code) {
        return isLetter(code) ? mirror(code - A, this.config) : -1
      },
    },
  }

  test('a constructor that drops its arguments', () => {
    class Fixed extends Base45.constructor {
      constructor() {
        super(Base45.config)
      }
    }
    expect(() => verifyCodec(new Fixed())).toThrow('with() ignores its options')
  })

  describe.each([[false], [3], ['wide'], [null]])('an option with the default %j', (value) => {
    const format = { defaults: { mode: value } }
    const withField = (initial) => (Config) =>
      class extends Config {
        mode = initial
      }
    test.each([[undefined], [value]])('declared as a field that starts as %j', (initial) => {
      expect(messageFor({ format, extend: withField(initial) })).toMatch(/no effect on 'mode'.*declare readonly mode/)
    })
  })

  test('a field that was compiled to an assignment', () => {
    const extend = (Config) =>
      class extends Config {
        constructor(options) {
          super(options)
          this.mirrored = false
        }
      }
    expect(messageFor({ ...mirrored, extend })).toContain("no effect on 'mirrored'")
  })

  test.each([
    ['mirrored', false, (digit, config) => A + mirror(digit, config)],
    ['upperCase', false, (digit, { upperCase }) => (upperCase ? 65 : A) + digit],
    ['shift', 0, (digit, { shift }) => A + ((digit + shift) % 16)],
    ['alphabet', LETTERS, (digit, { alphabet }) => alphabet.charCodeAt(digit)],
  ])('the encoder uses %s, and the decoder does not', (key, value, letterOf) => {
    const message = messageFor({ format: { defaults: { [key]: value } }, encoder: encoderWith(letterOf) })
    expect(message).toMatch(
      new RegExp(`^Letters.with.*the decoder ignores the option. Read config.${key} in the decoder`),
    )
  })

  test('the decoder applies an option incorrectly', () => {
    const decoder = {
      digitOf(code) {
        return this.config.mirrored ? (16 - (code - A)) % 16 : code - A
      },
    }
    expect(messageFor({ ...mirrored, decoder })).toMatch(/"mirrored":true.*round trip/)
  })

  test('the size formula ignores an option', () => {
    const encoder = {
      onByte(byte) {
        for (const code of [A + (byte >> 4), A + (byte & 15)]) this.emit(code)
        if (this.config.spaced) this.emit(32)
      },
    }
    expect(messageFor({ format: { defaults: { spaced: false } }, encoder })).toMatch(/"spaced":true.*size bound/)
  })

  test.each([
    ['encoder', encodeRun],
    ['decoder', decodeRun],
  ])("the %s's onRun ignores an option", (side, onRun) => {
    const message = messageFor({ ...mirrored, [side]: { ...mirrored[side], onRun } })
    expect(message).toMatch(new RegExp(`"mirrored":true.*on valid input, the ${side}'s onRun.*with every option`))
  })
})

describe('onRun', () => {
  const withBug = (correct, bug) =>
    function (input, output) {
      const counts = correct.call(this, input, output)
      return bug(counts, input, output) ?? counts
    }
  const reading = (digitOf) =>
    function (input, output) {
      return decodeRun.call(this, input, output, digitOf)
    }
  function skippingSpaces(input, output) {
    const spaces = input[0] === 32 && input[1] !== 32 ? 1 : 0
    const { read, written } = decodeRun.call(this, input.subarray(spaces), output)
    return { read: read && read + spaces, written }
  }
  function failing(input, output) {
    if (input.includes(33)) this.fail('INVALID_CHARACTER')
    return decodeRun.call(this, input, output)
  }
  function addingToOutput(input, output) {
    const encoded = new Uint8Array(output.length)
    const counts = encodeRun(input, encoded)
    for (let i = 0; i < counts.written; i++) output[i] |= encoded[i]
    return counts
  }
  const fromStartOfBuffer = (input, output) => encodeRun(input, new Uint8Array(output.buffer, 0, output.length))
  const overreporting = (input, output) => ({ ...encodeRun(input, output), read: input.length })
  const flipping = withBug(encodeRun, ({ written }, _, output) => void output.subarray(0, written).reverse())

  test.each([
    ['writes different text', 'encoder', flipping, /on valid input.*same output as the feed/],
    ['assumes that the output is zeroed', 'encoder', addingToOutput, /on valid input/],
    ['ignores the byteOffset', 'encoder', fromStartOfBuffer, /writes outside/],
    ['reads more than fits in the output', 'encoder', overreporting, /with an output array of length 1.*does not fit/],
    ['returns a number', 'encoder', withBug(encodeRun, ({ read }) => read), /Return { read, written }/],
    ['modifies its input', 'encoder', withBug(encodeRun, (_, input) => void input.fill(1, -1)), /modifies its input/],
    [
      'writes past written',
      'decoder',
      withBug(decodeRun, ({ written }, _, output) => void output.fill(0, written, written + 1)),
      /writes outside output\[0..written\)/,
    ],
    ['runs inside a group', 'decoder', decodeRun.bind({}), /split at index 1.*middle of a group/],
    ['checks no character', 'decoder', reading((code) => (code - A) & 15), /with the character.*an invalid character/],
    ['masks codes above 127', 'decoder', reading((code) => LETTERS.indexOf(String.fromCharCode(code & 127))), /u00e1/],
    [
      'treats a space as a digit',
      'decoder',
      reading((c) => (c === 32 ? 0 : isLetter(c) ? c - A : -1)),
      /character " " in/,
    ],
    ['accepts one letter too many', 'decoder', reading((code) => (code <= A + 16 ? code - A : -1)), /character "q" in/],
    ['skips spaces, even when strict', 'decoder', skippingSpaces, /"isLenient":false.*character " " in/],
    ['reports an error itself', 'decoder', failing, /let the feed report the error/],
  ])('that %s', (_, side, onRun, expected) => {
    const message = messageFor({ [side]: { onRun } })
    expect(message).toContain(`the ${side}'s onRun`)
    expect(message).toMatch(expected)
  })

  test('in a format that is not ASCII', () => {
    expect(messageFor({ format: { isAscii: false }, encoder: { onRun: encodeRun } })).toContain('never called')
  })
})

describe('only thorough catches', () => {
  const reading = (digitOf) => ({ decoder: { digitOf } })
  const throwPlainError = () => {
    throw new Error('bad letter')
  }
  const skipping = {
    onChar(code) {
      if (!isLetter(code)) return
      if (this.high !== undefined) this.emit(this.high * 16 + code - A)
      this.high = this.high === undefined ? code - A : undefined
    },
  }
  test.each([
    ['a missing call to reserve', { reserved: '' }, /accepts the digit "a".*Call this.reserve/],
    ['one digit not reserved', { reserved: LETTERS.slice(0, -1) }, /accepts the digit "p"/],
    ['a decoder that checks nothing', reading((code) => (code - A) & 15), /decoder accepts it. Call this.fail/],
    ['a decoder that is off by one', reading((code) => (code <= A + 16 ? code - A : -1)), /never writes "q"/],
    ['a decoder that skips unknown characters', { decoder: skipping }, /decoder accepts it/],
    [
      'a decoder that looks at the low byte',
      reading((code) => (isLetter(code & 255) ? (code & 255) - A : -1)),
      /u0161/,
    ],
    [
      'a decoder that throws its own error',
      reading((code) => (isLetter(code) ? code - A : throwPlainError())),
      /not a MalformedEncodingException/,
    ],
  ])('%s', (_, parts, expected) => {
    verifyCodec(letters(parts))
    expect(messageFor(parts, { thorough: true })).toMatch(expected)
  })

  test('an alias that is not listed', () => {
    const parts = reading((code) => LETTERS.indexOf(String.fromCharCode(code).toLowerCase()))
    const aliases = LETTERS.toUpperCase()
    verifyCodec(letters(parts), { thorough: true, aliases })
    expect(messageFor(parts, { thorough: true, aliases: aliases.slice(1) })).toMatch(/never writes "A".*`aliases`/)
  })
})
