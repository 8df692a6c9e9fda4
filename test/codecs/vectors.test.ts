import * as lib from 'basefeed'
import { describe, expect, test } from 'vitest'
import edges from '../../vectors/edges.json'
import everyday from '../../vectors/everyday.json'
import rfc4648 from '../../vectors/rfc4648.json'
import { codecOf, codeUnits, collect, decodeByFeed, encodeByFeed, outcome, unhex } from '../support/common.js'

describe.each(Object.entries({ rfc4648, everyday, edges }))('%s', (_, vectors) => {
  test.each(vectors)('$codec: $why', (vector) => {
    const { text, error, position } = vector
    const codec = codecOf(lib, vector)
    const expected = error ? expect.stringMatching(`^${error} at ${position ?? '\\d+'}$`) : vector.hex
    expect(outcome(() => lib.decodeToByteArray(text, codec))).toEqual(expected)
    expect(outcome(() => lib.decodeToByteArray(codeUnits(text), codec))).toEqual(expected)
    expect(outcome(() => decodeByFeed(codec, text))).toEqual(expected)
    expect(outcome(() => collect(lib.decodeBuffered, text, codec, new Uint8Array(7)))).toEqual(expected)
    expect(lib.canDecode(text, codec)).toBe(!error)
    if (!vector.encodes) return
    expect(lib.encodeToString(unhex(vector.hex), codec)).toBe(text)
    expect(encodeByFeed(codec, unhex(vector.hex))).toBe(text)
  })
})
