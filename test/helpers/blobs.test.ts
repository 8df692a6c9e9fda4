// How the async calls read a Blob in each kind of runtime, and what they say about input that they cannot read.
import { Base64, decodeBuffered, decodeBufferedAsync, encodeBufferedAsync } from 'basefeed'
import { describe, expect, test, vi } from 'vitest'
import { seededBytes, stringOf } from '../support/common.js'

const data = Buffer.from(seededBytes(2_000_000))
const text = data.toString('base64')

async function decode(input) {
  const chunks = []
  await decodeBufferedAsync(input, Base64.Default, 1 << 20, (chunk) => chunks.push(chunk))
  return Buffer.concat(chunks)
}

/** The choice is made as the call starts, so `process` needs to be hidden only that long. */
function withGlobals(globals, start) {
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value)
  try {
    return start()
  } finally {
    vi.unstubAllGlobals()
  }
}

test('in a browser, a Blob is read in slices of 1 MiB and not as a stream', async () => {
  const blob = new Blob([text])
  const [stream, slice] = [vi.spyOn(blob, 'stream'), vi.spyOn(blob, 'slice')]
  const decoded = await withGlobals({ process: undefined }, () => decode(blob))
  expect(decoded.equals(data)).toBe(true)
  expect(stream).not.toHaveBeenCalled()
  expect(Math.max(...slice.mock.results.map(({ value }) => value.size))).toBe(1 << 20)
})

test.each([
  ['Node and Bun', {}],
  ['Deno', { process: undefined, Deno: {} }],
])('in %s, a Blob that reports too small a size is still read to its end', async (_, globals) => {
  const blob = Object.defineProperty(new Blob([text]), 'size', { value: 104 })
  expect((await withGlobals(globals, () => decode(blob))).equals(data)).toBe(true)
})

test('a Blob without stream() is read in slices on a server too', async () => {
  expect((await decode(Object.assign(new Blob([text]), { stream: undefined }))).equals(data)).toBe(true)
})

test("an async iterable with Babel's '@@asyncIterator' key is read", async () => {
  async function* chunks() {
    yield* ['a2l', '3aQ==']
  }
  expect(stringOf(await decode({ '@@asyncIterator': chunks }))).toBe('kiwi')
})

/** As in React Native and jsdom. */
const unreadableBlob = { [Symbol.toStringTag]: 'Blob', size: 4, slice: () => unreadableBlob }

describe.each([decodeBufferedAsync, encodeBufferedAsync])('the TypeError of %o', (call) => {
  const messageFor = async (input) => {
    const error = await call(input, Base64.Default, () => {}).catch((thrown) => thrown)
    expect(error).toBeInstanceOf(TypeError)
    return error.message
  }

  test('lists streams among the accepted types', async () => {
    expect(await messageFor(7)).toMatch(/a Blob, a stream or an async iterable, received number/)
  })

  test('tells a Response or a Request to pass its body', async () => {
    expect(await messageFor(new Response('a2l3'))).toMatch(/received Response: pass its body/)
    expect(await messageFor(new Request('http://localhost/'))).toMatch(/received Request: pass its body/)
  })

  test('recommends no method that the Blob lacks', async () => {
    expect(await messageFor(unreadableBlob)).toMatch(/received Blob: pass its bytes, read with a FileReader$/)
  })
})

test('the synchronous calls recommend arrayBuffer() only for a Blob that has it', () => {
  for (const call of [Base64.Default.encode, (blob) => decodeBuffered(blob, Base64.Default, () => {})]) {
    expect(() => call(new Blob([]))).toThrow('arrayBuffer()')
    expect(() => call(unreadableBlob)).toThrow(/FileReader$/)
  }
})
