import { getEventListeners, once } from 'node:events'
import { PassThrough, Readable } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import * as lib from 'basefeed'
import { createDecodeStream, createEncodeStream } from 'basefeed/node'
import fc from 'fast-check'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { anyCuts, anyDamage, anyData, specOf } from '../support/arbitraries.ts'
import {
  ALPHABETIC,
  ascii,
  codecOf,
  describeError,
  hex,
  ON_PUBLIC_CLASSES,
  outcome,
  seededBytes,
  throughWebStream,
} from '../support/common.js'
import { scaledRuns } from '../support/seed.ts'

const { DecoderStream, EncoderByteStream, EncoderStream, UTF8 } = lib
const codec = lib.Base64.Default

const throughNode = async (stream, chunks) => Buffer.concat(await Readable.from(chunks).pipe(stream).toArray())
const throughByteStream = async (each, chunks) =>
  String(Buffer.concat(await throughWebStream(new EncoderByteStream(each), chunks)))
const asBytes = (outputs) => hex(Buffer.concat([outputs].flat()))

describe.each([...ALPHABETIC, 'UTF8', ...ON_PUBLIC_CLASSES])('%s', (name) => {
  const spec = specOf(lib, name)

  test('gives the one-shot result, code and position wherever the input is split', async () => {
    const property = fc.asyncProperty(spec, anyData, anyDamage, anyCuts, async (drawn, data, damage, cut) => {
      const each = codecOf(lib, drawn)
      const encoded = outcome(() => each.encode(data))
      const strings = throughWebStream(new EncoderStream(each), cut(data))
      expect(await strings.then((outputs) => outputs.join(''), describeError)).toBe(encoded)
      if (name !== 'UTF8') {
        expect(await throughByteStream(each, cut(data)).catch(describeError)).toBe(encoded)
        expect(await throughNode(createEncodeStream(each), cut(data)).then(String, describeError)).toBe(encoded)
      }

      const text = damage(encoded)
      for (const form of name === 'UTF8' ? [text] : [text, Buffer.from(text)]) {
        const decoded = outcome(() => each.decode(form))
        expect(await throughWebStream(new DecoderStream(each), cut(form)).then(asBytes, describeError)).toBe(decoded)
        expect(await throughNode(createDecodeStream(each), cut(form)).then(asBytes, describeError)).toBe(decoded)
      }
    })
    await fc.assert(property, scaledRuns(1 / 2))
  })
})

test('a byte order mark and a PEM header are recognised when they arrive one byte at a time', async () => {
  const decode = (text) => throughWebStream(new DecoderStream(codec), [...text].map(ascii)).then(asBytes, describeError)
  expect(await decode('\xef\xbb\xbfaw==')).toBe('6b')
  expect(await decode('\xef\xbb\xbf\n-----BEGIN X')).toBe('INVALID_CHARACTER at 4')
})

test('no chunk of UTF8 text ends in half a surrogate pair', async () => {
  const text = `a${'🙂'.repeat(100_000)}`
  const outputs = await throughWebStream(new EncoderStream(UTF8), [Buffer.from(text)])
  expect(outputs.length).toBeGreaterThan(2)
  expect([outputs.join('') === text, outputs.every((output) => output.isWellFormed())]).toEqual([true, true])
  expect(() => createEncodeStream(UTF8)).toThrow(TypeError)
})

describe.each([
  ['a web stream', (chunks) => throughWebStream(new EncoderStream(codec), chunks).then((outputs) => outputs.join(''))],
  ['a web stream of bytes', (chunks) => throughByteStream(codec, chunks)],
  ['a Node stream', (chunks) => throughNode(createEncodeStream(codec), chunks).then(String)],
])('strings written to %s', (_, encode) => {
  test('give the one-shot result and position wherever they are split', async () => {
    const anyText = fc.string({ unit: fc.constantFrom('k', 'é', '🥝', '🥝', '🥝', '\ud83e', '\udd5d') })
    await fc.assert(
      fc.asyncProperty(anyText, anyCuts, async (text, cut) => {
        const expected = outcome(() => lib.encodeToString(text, codec))
        for (const chunks of [cut(text), text.split('')])
          expect(await encode(chunks).catch(describeError)).toBe(expected)
      }),
    )
  })

  test.each([
    [['k\ud83e', '', '\udd5d'], 'a/CfpZ0='],
    [['ki', 'é\ud83e'], 'INVALID_CHARACTER at 3'],
    [['ki', '\ud83e', ascii('w'), '\udd5d'], 'INVALID_CHARACTER at 2'],
    [[ascii('kiwi'), 'é\udd5d'], 'INVALID_CHARACTER at 5'],
  ])('%j', async (chunks, expected) => {
    expect(await encode(chunks).catch(describeError)).toBe(expected)
  })
})

const huge = seededBytes(3_000_000)
const hugeText = codec.encode(huge)

function expectBoundedChunks(outputs) {
  expect(Math.max(...outputs.map((output) => output.length))).toBe(65536)
  expect(new Set(outputs.map((output) => output.buffer)).size).toBe(outputs.length)
  expect(Buffer.compare(Buffer.concat(outputs), huge)).toBe(0)
}

describe('a web stream', () => {
  test('turns one huge chunk into separate arrays of limited size', async () => {
    expectBoundedChunks(await throughWebStream(new DecoderStream(codec), [hugeText]))
  })

  test('waits for its reader, and a cancel reaches the writer', async () => {
    const { readable, writable } = new DecoderStream(codec)
    // If the stream ignored backpressure, it would reach the invalid character and reject.
    const write = writable.getWriter().write(`${hugeText}*`)
    const reader = readable.getReader()
    await reader.read()
    expect(await Promise.race([write, setTimeout(20, 'waiting')])).toBe('waiting')
    await reader.cancel('enough')
    await expect(write).rejects.toBe('enough')
  })

  test('wipes an output chunk that is never delivered because of a cancel', async () => {
    const slices = vi.spyOn(Uint8Array.prototype, 'slice')
    onTestFinished(() => slices.mockRestore())
    const { readable, writable } = new DecoderStream(codec)
    const write = writable.getWriter().write(hugeText)
    // One chunk is queued, and the second waits.
    await vi.waitFor(() => expect(slices).toHaveBeenCalledTimes(2), 20_000)
    await Promise.allSettled([write, readable.cancel()])
    expect(slices.mock.results.map(({ value }) => value.some((byte) => byte !== 0))).toEqual([true, false])
  })

  test('can be aborted while it waits', async () => {
    const { readable, writable } = new EncoderStream(codec)
    const writer = writable.getWriter()
    const write = writer.write(huge)
    await setTimeout(1)
    await Promise.allSettled([write, writer.abort('stop')])
    await expect(readable.getReader().read()).rejects.toBe('stop')
  })

  test('keeps no reference to a chunk once it is written', async () => {
    const { readable, writable } = new EncoderStream(codec)
    const read = Readable.fromWeb(readable, { objectMode: true }).toArray()
    const writer = writable.getWriter()
    const chunk = ascii('kiwi')
    await writer.write(chunk)
    chunk.fill(0)
    await writer.close()
    expect((await read).join('')).toBe('a2l3aQ==')
  })

  test('rejects a chunk of the wrong type', async () => {
    await expect(throughWebStream(new EncoderStream(codec), [7])).rejects.toThrow(TypeError)
  })
})

describe('EncoderByteStream', () => {
  test('turns one huge chunk into separate arrays of limited size', async () => {
    const outputs = await throughWebStream(new EncoderByteStream(codec), [huge])
    expect(Math.max(...outputs.map((output) => output.buffer.byteLength))).toBe(65536)
    expect(new Set(outputs.map((output) => output.buffer)).size).toBe(outputs.length)
    expect(String(Buffer.concat(outputs)) === hugeText).toBe(true)
  })

  test('rejects a codec whose text is not ASCII', () => {
    expect(() => new EncoderByteStream(UTF8)).toThrow(TypeError)
    expect(() => new EncoderByteStream(UTF8)).toThrow('not ASCII')
  })
})

describe.each([
  ['createEncodeStream', createEncodeStream, huge, Buffer.from(hugeText)],
  ['createDecodeStream', createDecodeStream, hugeText, huge],
])('the options of %s', (_, create, input, output) => {
  test.each([0, 1, 1 << 20])('a highWaterMark of %i applies to both sides', async (highWaterMark) => {
    const stream = create(codec, { highWaterMark })
    expect([stream.readableHighWaterMark, stream.writableHighWaterMark]).toEqual([highWaterMark, highWaterMark])
    const chunks = [input.slice(0, 1), input.slice(1, 200_001), input.slice(200_001)]
    expect((await throughNode(stream, chunks)).equals(output)).toBe(true)
  })

  test.each(['before the stream is created', 'while a write waits'])('an abort %s destroys it', async (when) => {
    const controller = new AbortController()
    if (when.startsWith('before')) controller.abort('stop')
    const stream = create(codec, { signal: controller.signal })
    const written = new Promise((resolve) => stream.write(input, resolve))
    controller.abort('stop')
    const [error] = await once(stream, 'error')
    expect(error).toMatchObject({ name: 'AbortError', code: 'ABORT_ERR', cause: 'stop' })
    expect([stream.destroyed, await written]).toEqual([true, expect.any(Error)])
    await expect.poll(() => getEventListeners(controller.signal, 'abort')).toEqual([])
  })

  test('a finished stream leaves no listener on its signal', async () => {
    const { signal } = new AbortController()
    const stream = create(codec, { signal })
    expect(getEventListeners(signal, 'abort')).toHaveLength(1)
    await throughNode(stream, [input])
    await expect.poll(() => getEventListeners(signal, 'abort')).toEqual([])
  })

  test('invalid values are rejected', () => {
    expect(() => create(codec, { signal: new AbortController() })).toThrow(/AbortSignal/)
    expect(() => create(codec, { highWaterMark: -1 })).toThrow(/highWaterMark/i)
  })

  test.each([{ objectMode: true, encoding: 'hex', decodeStrings: true }, null, 1])('%j is ignored', (options) => {
    expect(create(codec, options)).toMatchObject({ readableObjectMode: false, readableEncoding: null })
  })
})

describe('a Node stream', () => {
  test('turns one huge chunk into separate arrays of limited size', async () => {
    const outputs = []
    const stream = createDecodeStream(codec).on('data', (output) => outputs.push(output))
    await once(stream.end(hugeText), 'end')
    expectBoundedChunks(outputs)
  })

  test('waits for a slow reader and then continues', async () => {
    const stream = createEncodeStream(codec)
    stream.write(huge)
    stream.end(huge)
    let length = 0
    for await (const output of stream) {
      length += output.length
      await new Promise(setImmediate)
      expect(stream.readableLength).toBeLessThanOrEqual(3 * 65536)
    }
    expect(length).toBe(2 * hugeText.length)
  })

  test('fails the waiting write when it is destroyed', async () => {
    const stream = createEncodeStream(codec)
    const written = new Promise((resolve) => stream.write(huge, resolve))
    stream.destroy()
    expect(await written).toMatchObject({ code: 'ERR_STREAM_DESTROYED' })
  })

  test.each([
    ['a write', (stream) => stream.write(huge)],
    ['a write and the end', (stream) => stream.end(huge)],
    ['its last chunk', (stream) => stream.end(huge.subarray(0, (stream.readableHighWaterMark / 4) * 3 - 1))],
  ])("is destroyed as Node's own are while %s waits", async (_, start) => {
    const destroy = async (stream, error) => {
      const events = []
      for (const name of ['error', 'end']) stream.on(name, () => events.push(name))
      start(stream)
      await new Promise(setImmediate)
      await new Promise((resolve) => stream.destroy(error).on('close', resolve))
      return [stream.errored, events]
    }
    for (const error of [undefined, new Error('test error')])
      expect(await destroy(createEncodeStream(codec), error)).toEqual(await destroy(new PassThrough(), error))
  })

  test('fails the write in progress and those queued after it when its reader destroys it', async () => {
    const stream = createEncodeStream(codec)
    const writes = [huge, huge].map((chunk) => new Promise((resolve) => stream.write(chunk, resolve)))
    let outputs = 0
    stream.on('data', () => {
      if (++outputs === 3) stream.destroy()
    })
    expect((await Promise.all(writes)).map((error) => error?.code)).toEqual(Array(2).fill('ERR_STREAM_DESTROYED'))
    expect(stream.errored).toBe(null)
  })

  test.each([
    ['an encoder', () => createEncodeStream(codec), 'c2VjcmV0MQ'],
    ['a decoder', () => createDecodeStream(codec), 'c2VjcmV0Mg'],
    ['a decoder that fails', () => createDecodeStream(codec), 'c2VjcmV0Mw*'],
    ['a decoder that rejects bytes', () => createDecodeStream(UTF8), 'c2VjcmV0NA'],
  ])('wipes its copy of a string in another encoding: %s', async (_, create, secret) => {
    const allocators = ['from', 'alloc'].map((name) => vi.spyOn(Buffer, name))
    onTestFinished(() => vi.restoreAllMocks())
    await Promise.allSettled([
      create()
        .end(hex(ascii(secret)), 'hex')
        .toArray(),
    ])
    const allocated = allocators.flatMap(({ mock }) => mock.results.map(({ value }) => value))
    expect(allocated.length).toBeGreaterThan(0)
    expect(allocated.filter((buffer) => buffer.includes(ascii(secret))).length).toBe(0)
  })

  test('keeps no reference to a chunk once it is written, and honours the encoding of a string', async () => {
    const stream = createEncodeStream(codec)
    const chunk = ascii('kiwi')
    await new Promise((resolve) => stream.write(chunk, resolve))
    chunk.fill(0)
    expect((await stream.end('73', 'hex').toArray()).join('')).toBe('a2l3aXM=')
  })
})
