import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as lib from '../src/index.node.ts'
import * as lite from '../src/lite.ts'
import { anyDamage, anyData } from './support/arbitraries.ts'
import { decodeByFeed, encodeByFeed, outcome, seededBytes, thrownBy } from './support/common.js'
import { modelsOfLite } from './support/lite.js'
import { scaledRuns } from './support/seed.ts'

const exported = { ...lite }
const MARK_OR_BOUNDARY = /^\ufeff|^\s*----[- ]BEGIN /

/** Every text of up to `length` of these pieces. */
function* textsOf(pieces, length) {
  yield ''
  if (length > 0) for (const rest of textsOf(pieces, length - 1)) for (const piece of pieces) yield piece + rest
}

describe.each(Object.entries(modelsOfLite(lib)))('%s', (name, model) => {
  const { encode, decode } = exported[name]
  const differs = (text) => outcome(() => decode(text)) !== outcome(() => decodeByFeed(model, text))

  test('has the results, error codes and positions of the feeds', () => {
    fc.assert(
      fc.property(anyData, anyDamage, (data, damage) => {
        const text = encodeByFeed(model, data)
        expect(encode(data)).toBe(text)
        const texts = [text, damage(text), damage(text.toLowerCase())].filter((each) => !MARK_OR_BOUNDARY.test(each))
        expect(texts.filter(differs)).toEqual([])
      }),
      scaledRuns(7),
    )
  })

  test('agrees with them on every short mix of digits, padding and blanks', () => {
    expect([...textsOf(['B', '='], 10), ...textsOf(['B', '=', ' ', '*'], 5)].filter(differs)).toEqual([])
  })

  test('agrees with them on every character up to U+0180', () => {
    expect(Array.from({ length: 0x180 }, (_, code) => `AAA${String.fromCharCode(code)}`).filter(differs)).toEqual([])
  })

  test('takes more bytes than a call can have arguments, and returns an array that owns its buffer', () => {
    const data = seededBytes(300_001)
    const text = encode(data)
    expect(text === model.encode(data)).toBe(true)
    expect(Buffer.from(decode(text).buffer).equals(data)).toBe(true)
  })

  test('takes a Buffer, a view, and an array from another realm', () => {
    const arrays = [
      Buffer.from('kiwi'),
      Buffer.from('a kiwi!').subarray(2, 6),
      runInNewContext('Uint8Array.of(107, 105, 119, 105)'),
    ]
    expect(arrays.map(encode)).toEqual(arrays.map(() => model.encode('kiwi')))
  })

  test('says what to pass', () => {
    for (const data of ['kiwi', [1], new ArrayBuffer(1), new Uint16Array(1), null, undefined]) {
      expect(() => encode(data)).toThrow(
        new TypeError(`${name}: pass a Uint8Array, such as new TextEncoder().encode(string)`),
      )
    }
    for (const text of [new Uint8Array(4), 1234, null])
      expect(() => decode(text)).toThrow(new TypeError(`${name}: pass a string`))
  })

  test('refuses a detached array', () => {
    const data = new Uint8Array(4)
    structuredClone(data, { transfer: [data.buffer] })
    expect(() => encode(data)).toThrow(TypeError)
  })
})

test('it knows no byte order mark and no boundary line', () => {
  expect(outcome(() => lite.base32.decode('\ufeffNNUXO2I'))).toBe('INVALID_CHARACTER at 0')
  expect(lite.base64url.decode('-----BEGIN A')).toEqual(lite.base64url.decode('-----BEGINA'))
})

test('the error is of its own class, with the usual name', () => {
  const error = thrownBy(() => lite.base64.decode('a2l*'))
  expect(error).toBeInstanceOf(lite.MalformedEncodingException)
  expect(String(error)).toBe('MalformedEncodingException: base64: invalid character at position 3')
})
