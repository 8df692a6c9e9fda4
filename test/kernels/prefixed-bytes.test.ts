// Hexadecimal with a prefix in front of each byte, as a C array has it.
import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { anyDamage, anyData, specOf } from '../support/arbitraries.ts'
import { BACKEND_NAMES, count, lib, useBackend } from '../support/backends.ts'
import { ascii, codecOf, codeUnits, collect, decodeByFeed, hex, outcome, seededBytes } from '../support/common.js'

const arrayOf = (data, codec, gap) => Array.from(data, (byte) => codec.encode(Uint8Array.of(byte))).join(gap)

describe.each(BACKEND_NAMES)('on %s', (backendName) => {
  beforeAll(() => useBackend(backendName))

  test.each([
    [{ prefix: '0x', ignore: ',' }, ', '],
    [{ prefix: '0x', checkSeparators: false }, '\r\n'],
    [{ prefix: '0x', bitOrder: 'lsb' }, ' '],
    [{ prefix: '\\x' }, ''],
  ])('the feed sees next to nothing of an array under %j', (options, gap) => {
    const codec = lib.Hex.with(options)
    const data = seededBytes(2000)
    const text = arrayOf(data, codec, gap)
    for (const form of [text, ascii(text), codeUnits(text)]) {
      expect(count(() => expect(hex(codec.decode(form))).toBe(hex(data))).steps).toBeLessThan(20)
    }
  })

  test('an array, good or damaged, is read as the feed reads it, into a buffer of any size', () => {
    const prefixed = specOf(lib, 'Base16').filter(({ options }) => options.prefix)
    const gap = fc.constantFrom('', ' ', '\r\n', ':')
    fc.assert(
      fc.property(
        prefixed,
        anyData,
        gap,
        anyDamage,
        fc.integer({ min: 2, max: 40 }),
        (spec, data, gap, damage, size) => {
          const codec = codecOf(lib, spec)
          const text = damage(arrayOf(data, codec, gap))
          const expected = outcome(() => decodeByFeed(codec, text))
          for (const form of [text, codeUnits(text)]) {
            expect(outcome(() => codec.decode(form))).toBe(expected)
            expect(outcome(() => collect(lib.decodeBuffered, form, codec, size))).toBe(expected)
          }
        },
      ),
    )
  })

  test('a character that is added, changed or lost at any place of an array has the effect it has on the feed', () => {
    const codec = lib.Hex.with({ prefix: '0x', ignore: ',' })
    const whole = arrayOf(seededBytes(8), codec, ', ')
    for (let at = 0; at <= whole.length; at++) {
      for (const added of ['', ' ', '0', 'x', 'X', '0x', '*', '\u0130']) {
        for (const text of [0, 1].map((lost) => whole.slice(0, at) + added + whole.slice(at + lost))) {
          expect(outcome(() => codec.decode(text))).toBe(outcome(() => decodeByFeed(codec, text)))
        }
      }
    }
  })
})
