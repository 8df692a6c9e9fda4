// Codecs with one typical mistake each. verifyCodec has to name the rule and the cure.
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
  ['round trip', 'must undo', [200], { encoder: clipping }],
  ['round trip', 'never gets to onChar', [0], spaceForZero],
  ['size bound', 'Raise encodedSize', [0, 0, 0, 0, 0, 0], { encodedSize: (n) => Math.min(2 * n, 10) }],
  ['size bound', 'Raise decodedSize', [0], { decodedSize: (n) => n >> 2 }],
  ['emit bound', 'maxEncodeEmit', [0], { format: { maxEncodeEmit: 1 } }],
  ['emit bound', 'maxDecodeEmit', [0], { format: { maxDecodeEmit: 0 } }],
  ['life cycle', 'onEnd must reset', [], { encodedSize: (n) => 2 * n + 1, encoder: endingInSpace }],
  ['chunk cuts', 'Keep all state in the feed', [0], { decoder: sharingState }],
])('a broken %s gets "%s", and the smallest data', (rule, cure, input, parts) => {
  const error = thrownBy(() => verifyCodec(letters(parts)))
  expect(error.message).toContain(`Letters fails on the bytes [${input.join(', ')}]: ${rule}`)
  expect(error.message).toContain(cure)
  expect([...error.input]).toEqual(input)
})

test('state that outlasts a flush', () => {
  const encoder = {
    letterOf(digit) {
      return this.hasEnded ? A : A + digit
    },
    onEnd() {
      this.hasEnded = true
    },
  }
  expect(messageFor({ encoder })).toContain('a message after flush differs from the first')
})

test('a feed that never stops is stopped', () => {
  const encoder = {
    onEnd() {
      for (;;) this.emit(A)
    },
  }
  expect(messageFor({ encoder })).toContain('emits without end')
})

describe('options', () => {
  const obeying = (letterOf) => ({
    letterOf(digit) {
      return letterOf(digit, this.config)
    },
  })
  const mirror = (digit, { mirrored }) => (mirrored ? 15 - digit : digit)
  const mirrored = {
    format: { defaults: { mirrored: false } },
    encoder: obeying((digit, config) => A + mirror(digit, config)),
    decoder: {
      digitOf(code) {
        return isLetter(code) ? mirror(code - A, this.config) : -1
      },
    },
  }

  test('a constructor that loses them', () => {
    class Fixed extends Base45.constructor {
      constructor() {
        super(Base45.config)
      }
    }
    expect(() => verifyCodec(new Fixed())).toThrow('loses its options')
  })

  describe.each([[false], [3], ['wide'], [null]])('one with the default %j', (value) => {
    const format = { defaults: { mode: value } }
    const withField = (initial) => (Config) =>
      class extends Config {
        mode = initial
      }
    test.each([[undefined], [value]])('declared as a field that starts as %j', (initial) => {
      expect(messageFor({ format, extend: withField(initial) })).toMatch(/no effect on 'mode'.*declare readonly mode/)
    })
  })

  test('a field that the compiler has made an assignment', () => {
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
  ])('the encoder obeys %s, and the decoder does not', (key, value, letterOf) => {
    const message = messageFor({ format: { defaults: { [key]: value } }, encoder: obeying(letterOf) })
    expect(message).toMatch(new RegExp(`^Letters.with.*the decoder ignores it. Read config.${key} in the decoder`))
  })

  test('the decoder obeys one wrongly', () => {
    const decoder = {
      digitOf(code) {
        return this.config.mirrored ? (16 - (code - A)) % 16 : code - A
      },
    }
    expect(messageFor({ ...mirrored, decoder })).toMatch(/"mirrored":true.*round trip/)
  })

  test('the size formula forgets one', () => {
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
  ])("the %s's onRun forgets one", (side, onRun) => {
    const message = messageFor({ ...mirrored, [side]: { ...mirrored[side], onRun } })
    expect(message).toMatch(new RegExp(`"mirrored":true.*on good input, the ${side}'s onRun.*under every option`))
  })
})

describe('onRun', () => {
  const spoiled = (right, spoil) =>
    function (input, output) {
      const counts = right.call(this, input, output)
      return spoil(counts, input, output) ?? counts
    }
  const reading = (digitOf) =>
    function (input, output) {
      return decodeRun.call(this, input, output, digitOf)
    }
  function skippingSpaces(input, output) {
    const blanks = input[0] === 32 && input[1] !== 32 ? 1 : 0
    const { read, written } = decodeRun.call(this, input.subarray(blanks), output)
    return { read: read && read + blanks, written }
  }
  function failing(input, output) {
    if (input.includes(33)) this.fail('INVALID_CHARACTER')
    return decodeRun.call(this, input, output)
  }
  function addingToOutput(input, output) {
    const made = new Uint8Array(output.length)
    const counts = encodeRun(input, made)
    for (let i = 0; i < counts.written; i++) output[i] |= made[i]
    return counts
  }
  const fromStartOfBuffer = (input, output) => encodeRun(input, new Uint8Array(output.buffer, 0, output.length))
  const pastItsRoom = (input, output) => ({ ...encodeRun(input, output), read: input.length })
  const flipping = spoiled(encodeRun, ({ written }, _, output) => void output.subarray(0, written).reverse())

  test.each([
    ['writes other text', 'encoder', flipping, /on good input.*just what the feed would/],
    ['takes the output to be zeros', 'encoder', addingToOutput, /on good input/],
    ['forgets the byteOffset', 'encoder', fromStartOfBuffer, /writes outside/],
    ['reads more than it had room for', 'encoder', pastItsRoom, /with an output of 1.*no room/],
    ['returns a number', 'encoder', spoiled(encodeRun, ({ read }) => read), /Return { read, written }/],
    ['changes its input', 'encoder', spoiled(encodeRun, (_, input) => void input.fill(1, -1)), /changes its input/],
    [
      'writes past written',
      'decoder',
      spoiled(decodeRun, ({ written }, _, output) => void output.fill(0, written, written + 1)),
      /writes outside output\[0..written\)/,
    ],
    ['runs inside a group', 'decoder', decodeRun.bind({}), /cut at 1.*middle of one/],
    ['checks no character', 'decoder', reading((code) => (code - A) & 15), /planted.*not plain/],
    ['masks codes above 127', 'decoder', reading((code) => LETTERS.indexOf(String.fromCharCode(code & 127))), /u00e1/],
    ['takes a space for a digit', 'decoder', reading((c) => (c === 32 ? 0 : isLetter(c) ? c - A : -1)), /" " planted/],
    ['takes one letter too many', 'decoder', reading((code) => (code <= A + 16 ? code - A : -1)), /"q" planted/],
    ['skips spaces, even when strict', 'decoder', skippingSpaces, /"isLenient":false.*" " planted/],
    ['reports an error itself', 'decoder', failing, /leave every error to the feed/],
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
  const refusing = () => {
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
    ['no call of reserve', { reserved: '' }, /skip the digit "a". Call this.reserve/],
    ['one digit not reserved', { reserved: LETTERS.slice(0, -1) }, /skip the digit "p"/],
    ['a decoder that checks nothing', reading((code) => (code - A) & 15), /lets it through. Call this.fail/],
    ['one that is off by one', reading((code) => (code <= A + 16 ? code - A : -1)), /never writes "q"/],
    ['one that skips what it does not know', { decoder: skipping }, /lets it through/],
    ['one that looks at the low byte', reading((code) => (isLetter(code & 255) ? (code & 255) - A : -1)), /u0161/],
    ['one that throws its own error', reading((code) => (isLetter(code) ? code - A : refusing())), /another kind/],
  ])('%s', (_, parts, expected) => {
    verifyCodec(letters(parts))
    expect(messageFor(parts, { thorough: true })).toMatch(expected)
  })

  test('an alias that is not named', () => {
    const parts = reading((code) => LETTERS.indexOf(String.fromCharCode(code).toLowerCase()))
    const aliases = LETTERS.toUpperCase()
    verifyCodec(letters(parts), { thorough: true, aliases })
    expect(messageFor(parts, { thorough: true, aliases: aliases.slice(1) })).toMatch(/never writes "A".*`aliases`/)
  })
})
