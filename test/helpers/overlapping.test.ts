// Async calls that run at the same time, and share one buffer.
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { Base32, Base58, Base64, decodeBufferedAsync, encodeBufferedAsync, Hex, QuotedPrintable } from 'basefeed'
import fc from 'fast-check'
import { expect, onTestFinished, test } from 'vitest'
import { anyCuts, anyDamage, anyData } from '../support/arbitraries.ts'
import { describeError, hex, outcome, seededBytes, stringOf } from '../support/common.js'

test('two Blobs that share a buffer each reach their sink intact', async () => {
  const buffer = new Uint8Array(64)
  const words = []
  const decode = (text) =>
    decodeBufferedAsync(new Blob([text]), Base64.Default, buffer, (chunk) => words.push(stringOf(chunk)))
  await Promise.all(['a2l3aQ==', 'cGx1bQ=='].map(decode))
  expect(words.sort()).toEqual(['kiwi', 'plum'])
})

test('the buffer contains no output while a read is pending, and chunks are views on it', async () => {
  const buffer = new Uint8Array(6)
  const whileReading = []
  async function* source() {
    for (const text of ['a2l3', 'aXBs', 'dW0=']) {
      yield text
      whileReading.push(hex(buffer))
    }
  }
  const chunks = []
  await decodeBufferedAsync(source(), Base64.Default, buffer, (chunk) => {
    chunks.push([stringOf(chunk), chunk.buffer === buffer.buffer])
    chunk.fill(0)
  })
  expect(whileReading).toEqual(Array(3).fill('000000000000'))
  expect(chunks).toEqual([
    ['kiwipl', true],
    ['um', true],
  ])
})

test('a server with one buffer gets the digest of each concurrent upload right', async () => {
  const buffer = new Uint8Array(8192)
  const server = createServer(async (request, response) => {
    const hash = createHash('sha256')
    await decodeBufferedAsync(request, Base64.Default, buffer, hash)
    response.end(hash.digest('hex'))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  const files = Array.from({ length: 10 }, (_, seed) => seededBytes(200_000, seed))
  const upload = async (file) => {
    const body = Base64.Default.encode(file)
    return (await fetch(`http://127.0.0.1:${server.address().port}`, { method: 'POST', body })).text()
  }
  const digests = files.map((file) => createHash('sha256').update(file).digest('hex'))
  expect(await Promise.all(files.map(upload))).toEqual(digests)
})

const anyCall = fc.record({
  codec: fc.constantFrom(Base64.Default, Base64.Mime, Base32.Default, Hex, Base58.Default, QuotedPrintable),
  isEncoding: fc.boolean(),
  isStreamed: fc.constantFrom(true, true, false),
  data: anyData,
  damage: anyDamage,
  cut: anyCuts,
  delays: fc.array(fc.nat(5), { minLength: 1, maxLength: 5 }),
})

function oneShotResult({ codec, isEncoding, data, damage }) {
  return isEncoding ? codec.encode(data) : outcome(() => codec.decode(damage(codec.encode(data))))
}

function asyncResult({ codec, isEncoding, isStreamed, data, damage, cut, delays }, buffer) {
  let waits = 0
  // Delays are counted in microtasks, so that a seed always gives the same interleaving.
  const wait = async () => {
    for (let ticks = delays[waits++ % delays.length]; ticks > 0; ticks--) await null
  }
  const input = isEncoding ? data : damage(codec.encode(data))
  async function* source() {
    for (const chunk of cut(input)) {
      await wait()
      yield chunk
    }
  }
  let output = ''
  const sink = (chunk) => {
    output += isEncoding ? stringOf(chunk) : hex(chunk)
    return wait()
  }
  const call = isEncoding ? encodeBufferedAsync : decodeBufferedAsync
  return call(isStreamed ? source() : input, codec, buffer, sink).then(() => output, describeError)
}

test('interleaved calls give the results of the one-shot calls', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(anyCall, { minLength: 2, maxLength: 5 }),
      fc.integer({ min: 11, max: 300 }),
      async (calls, size) => {
        const buffer = new Uint8Array(size)
        expect(await Promise.all(calls.map((call) => asyncResult(call, buffer)))).toEqual(calls.map(oneShotResult))
      },
    ),
  ))
