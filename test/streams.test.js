import { once } from 'node:events'
import { Readable } from 'node:stream'
import { setTimeout } from 'node:timers/promises'
import * as lib from 'basefeed'
import { createDecodeStream, createEncodeStream } from 'basefeed/node'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { Base45 } from '../examples/base45.ts'
import { anyCuts, anyDamage, anyData, specOf } from './support/arbitraries.js'
import {
  ALPHABETIC,
  ascii,
  codecOf,
  describeError,
  hex,
  outcome,
  seededBytes,
  throughWebStream,
} from './support/common.js'

const { DecoderStream, EncoderStream, UTF8 } = lib
const codec = lib.Base64.Default

const throughNode = async (stream, chunks) => Buffer.concat(await Readable.from(chunks).pipe(stream).toArray())
const asBytes = (pieces) => hex(Buffer.concat([pieces].flat()))

describe.each([...ALPHABETIC, 'UTF8', 'Base45'])('%s', (name) => {
  const owner = { ...lib, Base45 }
  const spec = name === 'Base45' ? fc.constant({ codec: name }) : specOf(lib, name)

  test('gives the one-shot result, code and position wherever the input is cut', async () => {
    const property = fc.asyncProperty(spec, anyData, anyDamage, anyCuts, async (drawn, data, damage, cut) => {
      const each = codecOf(owner, drawn)
      const encoded = outcome(() => each.encode(data))
      const strings = throughWebStream(new EncoderStream(each), cut(data))
      expect(await strings.then((pieces) => pieces.join(''), describeError)).toBe(encoded)
      if (name !== 'UTF8')
        expect(await throughNode(createEncodeStream(each), cut(data)).then(String, describeError)).toBe(encoded)

      const text = damage(encoded)
      for (const form of name === 'UTF8' ? [text] : [text, Buffer.from(text)]) {
        const decoded = outcome(() => each.decode(form))
        expect(await throughWebStream(new DecoderStream(each), cut(form)).then(asBytes, describeError)).toBe(decoded)
        expect(await throughNode(createDecodeStream(each), cut(form)).then(asBytes, describeError)).toBe(decoded)
      }
    })
    await fc.assert(property, { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 2) })
  })
})

test('a byte order mark and a PEM header are seen one unit at a time', async () => {
  const decode = (text) => throughWebStream(new DecoderStream(codec), [...text].map(ascii)).then(asBytes, describeError)
  expect(await decode('\xef\xbb\xbfaw==')).toBe('6b')
  expect(await decode('\xef\xbb\xbf\n-----BEGIN X')).toBe('INVALID_CHARACTER at 4')
})

test('no piece of UTF8 text ends in half a surrogate pair', async () => {
  const text = `a${'🙂'.repeat(100_000)}`
  const pieces = await throughWebStream(new EncoderStream(UTF8), [Buffer.from(text)])
  expect(pieces.length).toBeGreaterThan(2)
  expect([pieces.join('') === text, pieces.every((piece) => piece.isWellFormed())]).toEqual([true, true])
  expect(() => createEncodeStream(UTF8)).toThrow(TypeError)
})

const huge = seededBytes(3_000_000)
const hugeText = codec.encode(huge)

function expectBoundedPieces(pieces) {
  expect(Math.max(...pieces.map((piece) => piece.length))).toBe(65536)
  expect(new Set(pieces.map((piece) => piece.buffer)).size).toBe(pieces.length)
  expect(Buffer.compare(Buffer.concat(pieces), huge)).toBe(0)
}

describe('a web stream', () => {
  test('turns one huge chunk into bounded pieces of its own', async () => {
    expectBoundedPieces(await throughWebStream(new DecoderStream(codec), [hugeText]))
  })

  test('waits for its reader, and a cancel reaches the writer', async () => {
    const { readable, writable } = new DecoderStream(codec)
    // Had it run ahead, it would have met the bad character.
    const write = writable.getWriter().write(`${hugeText}*`)
    const reader = readable.getReader()
    await reader.read()
    expect(await Promise.race([write, setTimeout(20, 'waiting')])).toBe('waiting')
    await reader.cancel('enough')
    await expect(write).rejects.toBe('enough')
  })

  test('can be aborted while it waits', async () => {
    const { readable, writable } = new EncoderStream(codec)
    const writer = writable.getWriter()
    const write = writer.write(huge)
    await setTimeout(1)
    await Promise.allSettled([write, writer.abort('stop')])
    await expect(readable.getReader().read()).rejects.toBe('stop')
  })

  test('keeps nothing of a chunk once it is written', async () => {
    const { readable, writable } = new EncoderStream(codec)
    const read = Readable.fromWeb(readable, { objectMode: true }).toArray()
    const writer = writable.getWriter()
    const chunk = ascii('kiwi')
    await writer.write(chunk)
    chunk.fill(0)
    await writer.close()
    expect((await read).join('')).toBe('a2l3aQ==')
  })

  test('refuses a chunk of the wrong type', async () => {
    await expect(throughWebStream(new EncoderStream(codec), [7])).rejects.toThrow(TypeError)
  })
})

describe('a Node stream', () => {
  test('turns one huge chunk into bounded pieces of its own', async () => {
    const pieces = []
    const stream = createDecodeStream(codec).on('data', (piece) => pieces.push(piece))
    await once(stream.end(hugeText), 'end')
    expectBoundedPieces(pieces)
  })

  test('waits for a slow reader and then goes on', async () => {
    const stream = createEncodeStream(codec)
    stream.write(huge)
    stream.end(huge)
    let length = 0
    for await (const piece of stream) {
      length += piece.length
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

  test('keeps nothing of a chunk once it is written, and honours the encoding of a string', async () => {
    const stream = createEncodeStream(codec)
    const chunk = ascii('kiwi')
    await new Promise((resolve) => stream.write(chunk, resolve))
    chunk.fill(0)
    expect((await stream.end('73', 'hex').toArray()).join('')).toBe('a2l3aXM=')
  })
})
