import { runInNewContext } from 'node:vm'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as lib from '../src/index.node.ts'
import * as lite from '../src/lite.ts'
import { anyDamage, anyData } from './support/arbitraries.ts'
import { decodeByFeed, encodeByFeed, outcome, seededBytes, thrownBy } from './support/common.js'
import { equivalentCodecs } from './support/lite.js'
import { scaledRuns } from './support/seed.ts'

const exported = { ...lite }
const BOM_OR_PEM_BOUNDARY = /^\ufeff|^\s*----[- ]BEGIN /

/** Yields every string of up to `length` of these characters. */
function* textsOf(chars, length) {
  yield ''
  if (length > 0) for (const rest of textsOf(chars, length - 1)) for (const char of chars) yield char + rest
}

describe.each(Object.entries(equivalentCodecs(lib)))('%s', (name, equivalent) => {
  const { encode, decode } = exported[name]
  const differs = (text) => outcome(() => decode(text)) !== outcome(() => decodeByFeed(equivalent, text))

  test('has the results, error codes and positions of the feeds', () => {
    fc.assert(
      fc.property(anyData, anyDamage, (data, damage) => {
        const text = encodeByFeed(equivalent, data)
        expect(encode(data)).toBe(text)
        const texts = [text, damage(text), damage(text.toLowerCase())].filter((each) => !BOM_OR_PEM_BOUNDARY.test(each))
        expect(texts.filter(differs)).toEqual([])
      }),
      scaledRuns(7),
    )
  })

  test('agrees with the feeds on every short mix of digits, padding and whitespace', () => {
    expect([...textsOf(['B', '='], 10), ...textsOf(['B', '=', ' ', '*'], 5)].filter(differs)).toEqual([])
  })

  test('agrees with the feeds on every character up to U+0180', () => {
    expect(Array.from({ length: 0x180 }, (_, code) => `AAA${String.fromCharCode(code)}`).filter(differs)).toEqual([])
  })

  test('encodes more bytes than a call can have arguments, and returns an array that owns its buffer', () => {
    const data = seededBytes(300_001)
    const text = encode(data)
    expect(text === equivalent.encode(data)).toBe(true)
    expect(Buffer.from(decode(text).buffer).equals(data)).toBe(true)
  })

  test('accepts a Buffer, a view, and an array from another realm', () => {
    const arrays = [
      Buffer.from('kiwi'),
      Buffer.from('a kiwi!').subarray(2, 6),
      runInNewContext('Uint8Array.of(107, 105, 119, 105)'),
    ]
    expect(arrays.map(encode)).toEqual(arrays.map(() => equivalent.encode('kiwi')))
  })

  test('throws a TypeError that names the expected type', () => {
    for (const data of ['kiwi', [1], new ArrayBuffer(1), new Uint16Array(1), null, undefined]) {
      expect(() => encode(data)).toThrow(new TypeError(`${name}: expected a Uint8Array`))
    }
    for (const text of [new Uint8Array(4), 1234, null])
      expect(() => decode(text)).toThrow(new TypeError(`${name}: expected a string`))
  })

  test('rejects a detached array', () => {
    const data = new Uint8Array(4)
    structuredClone(data, { transfer: [data.buffer] })
    expect(() => encode(data)).toThrow(TypeError)
  })
})

test('a byte order mark and a PEM boundary get no special treatment', () => {
  expect(outcome(() => lite.base32.decode('\ufeffNNUXO2I'))).toBe('INVALID_CHARACTER at 0')
  expect(lite.base64url.decode('-----BEGIN A')).toEqual(lite.base64url.decode('-----BEGINA'))
})

test('errors have their own class, with the same name as in the main entry', () => {
  const error = thrownBy(() => lite.base64.decode('a2l*'))
  expect(error).toBeInstanceOf(lite.MalformedEncodingException)
  expect(String(error)).toBe('MalformedEncodingException: base64: invalid character (position 3)')
})
