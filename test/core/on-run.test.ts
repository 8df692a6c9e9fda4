// Tests `onRun`, the kernel that a custom codec can add to its feeds.
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import * as lib from 'basefeed'
import { createDecodeStream, createEncodeStream, decodeFile, encodeFile } from 'basefeed/node'
import { describe, expect, test } from 'vitest'
import { ascii, codeUnits, collect, hex, outcome, seededBytes, stringOf, throughWebStream } from '../support/common.js'
import { newFolder } from '../support/folder.ts'
import { decodeRun, encodeRun, letters } from '../support/letters.js'

/** Returns a codec with `onRun` in both feeds, and a record of the units that `onRun` read and the arrays it received. */
function spied(format) {
  const seen = { read: 0, inputs: [], outputs: [] }
  const spy = (run) => ({
    onRun(input, output) {
      const counts = run.call(this, input, output)
      seen.read += counts.read
      seen.inputs.push(input)
      seen.outputs.push(output)
      return counts
    },
  })
  return { codec: letters({ format, encoder: spy(encodeRun), decoder: spy(decodeRun) }), seen }
}

const withoutOnRun = letters()
const data = seededBytes(50_001)
const text = withoutOnRun.encode(data)
const inChunks = (input) => [input.slice(0, 1001), input.slice(1001)]
const joined = (chunks) => Buffer.concat(chunks.map((chunk) => Buffer.from(chunk)))

async function throughFile(convert, contents, codec) {
  const { path, read } = newFolder({ source: contents })
  await convert(path('source'), path('result'), codec)
  return read('result')
}

function into(convert, input, codec, size) {
  const target = new Uint8Array(size)
  convert(input, codec, target)
  return target
}

test.each([
  ['encode', (codec) => ascii(codec.encode(data))],
  ['encodeToByteArray', (codec) => lib.encodeToByteArray(data, codec)],
  ['encodeToCharArray', (codec) => lib.encodeToCharArray(data, codec)],
  ['encodeInto', (codec) => into(lib.encodeInto, data, codec, text.length)],
  ['encodeBuffered', (codec) => collect(lib.encodeBuffered, data, codec, 999)],
  ['EncoderStream', async (codec) => joined(await throughWebStream(new lib.EncoderStream(codec), inChunks(data)))],
  ['createEncodeStream', (codec) => buffer(Readable.from(inChunks(data)).pipe(createEncodeStream(codec)))],
  ['encodeFile', (codec) => throughFile(encodeFile, data, codec)],
])('%s uses onRun', async (_, encode) => {
  const { codec, seen } = spied()
  expect(stringOf(await encode(codec)) === text).toBe(true)
  expect(seen.read).toBeGreaterThan(0.95 * data.length)
})

test('encode uses onRun when the data is a string', () => {
  const { codec, seen } = spied()
  const words = 'café '.repeat(1000)
  expect(codec.encode(words)).toBe(withoutOnRun.encode(words))
  expect(seen.read).toBeGreaterThan(0.95 * Buffer.byteLength(words))
})

describe.each([
  ['a string', text],
  ['bytes', ascii(text)],
  ['code units', codeUnits(text)],
])('from %s', (kind, input) => {
  const calls = [
    ['decode', (codec) => codec.decode(input)],
    ['decodeInto', (codec) => into(lib.decodeInto, input, codec, data.length)],
    ['decodeBuffered', (codec) => collect(lib.decodeBuffered, input, codec, 999)],
    ['DecoderStream', async (codec) => joined(await throughWebStream(new lib.DecoderStream(codec), inChunks(input)))],
  ]
  const callsForBytes = [
    ['createDecodeStream', (codec) => buffer(Readable.from(inChunks(input)).pipe(createDecodeStream(codec)))],
    ['decodeFile', (codec) => throughFile(decodeFile, input, codec)],
  ]
  test.each(kind === 'bytes' ? [...calls, ...callsForBytes] : calls)('%s uses onRun', async (_, decode) => {
    const { codec, seen } = spied()
    expect(hex(await decode(codec)) === hex(data)).toBe(true)
    expect(seen.read).toBeGreaterThan(0.95 * text.length)
  })
})

test.each([1, 7, 64])('lines of %i characters are written and read', (lineBreakInterval) => {
  const options = { lineBreakInterval, lineSeparator: '\r\n' }
  const { codec, seen } = spied()
  const wrapped = codec.with(options).strict()
  const lines = withoutOnRun.with(options).encode(data)
  expect(wrapped.encode(data) === lines).toBe(true)
  expect(seen.read).toBeGreaterThan(0.95 * data.length)
  expect(stringOf(collect(lib.encodeBuffered, data, wrapped, 101)) === lines).toBe(true)
  expect(hex(wrapped.decode(lines)) === hex(data)).toBe(true)
})

test('padding accounts for the characters that onRun converted', () => {
  const format = { padTo: 8, maxEncodeEmit: 8 }
  const codec = spied(format).codec.strict()
  for (let length = 20; length < 24; length++) {
    const padded = letters({ format }).encode(data.subarray(0, length))
    expect(codec.encode(data.subarray(0, length))).toBe(padded)
    expect(codec.decode(padded)).toEqual(data.subarray(0, length))
  }
  const digits = text.slice(0, 42)
  expect(outcome(() => codec.decode(`${digits}==`))).toBe('INVALID_PADDING at 44')
  expect(outcome(() => codec.decode(`${digits}======${digits}`))).toBe('INVALID_PADDING at 48')
})

test.each(['!', 'é', '\u0161', '\ud83d'])('an error at %j has its position in the whole text', (char) => {
  const { codec } = spied()
  const lines = withoutOnRun.with({ lineBreakInterval: 1000 }).encode(data)
  for (const index of [0, 9, 16_383, 16_384, 70_001, lines.length - 1]) {
    const bad = lines.slice(0, index) + char + lines.slice(index + 1)
    const outcomes = [bad, codeUnits(bad)].flatMap((input) => [
      outcome(() => codec.decode(input)),
      outcome(() => collect(lib.decodeBuffered, input, codec, 999)),
    ])
    expect(outcomes).toEqual(Array(4).fill(`INVALID_CHARACTER at ${index}`))
  }
})

describe('wiping', () => {
  const secret = seededBytes(300)
  const isWiped = (arrays) => arrays.length > 0 && arrays.every((array) => array.every((byte) => byte === 0))

  test.each([
    ['short', withoutOnRun.encode(secret.subarray(0, 50))],
    ['long', withoutOnRun.encode(secret)],
    ['invalid', `${withoutOnRun.encode(secret)}!`],
  ])('leaves no copy of %s text or its bytes, besides the result', (_, input) => {
    const { codec, seen } = spied()
    outcome(() => codec.decode(input).fill(0))
    expect([isWiped(seen.inputs), isWiped(seen.outputs)]).toEqual([true, true])
  })

  test('clears the text after encoding, unless it is switched off', () => {
    const { codec, seen } = spied()
    codec.encode(secret)
    expect(isWiped(seen.outputs)).toBe(true)
    codec.with({ backFillBuffers: false }).encode(secret)
    expect(isWiped(seen.outputs)).toBe(false)
    for (const output of seen.outputs) output.fill(0)
  })

  test('clears the output of an onRun that throws', () => {
    const outputs = []
    const onRun = (input, output) => {
      outputs.push(output)
      encodeRun(input, output)
      throw new Error('broken')
    }
    expect(() => letters({ encoder: { onRun } }).encode(secret)).toThrow('broken')
    expect(isWiped(outputs)).toBe(true)
  })
})

test.each([
  [undefined, 'read'],
  [{ read: -1, written: 0 }, 'read'],
  [{ read: 1.5, written: 3 }, 'read'],
  [{ read: 1e6, written: 2 }, 'read'],
  [{ read: 2 }, 'written'],
  [{ read: 2, written: 1e6 }, 'written'],
  [{ read: 0, written: 2 }, 'written'],
])('returning %j causes an error that names `%s`', (counts, name) => {
  const feed = { onRun: () => counts }
  const codec = letters({ encoder: feed, decoder: feed })
  for (const convert of [() => codec.encode(data), () => codec.decode(text)]) {
    expect(convert).toThrow(RangeError)
    expect(convert).toThrow(`The \`${name}\` count that onRun returns must be`)
  }
})

test('onRun is never called for a non-ASCII format', () => {
  const { codec, seen } = spied({ isAscii: false })
  expect([hex(codec.decode(codec.encode(data))) === hex(data), seen.inputs]).toEqual([true, []])
})
