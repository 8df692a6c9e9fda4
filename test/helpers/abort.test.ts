// The `signal` option of the buffered calls.
import { getEventListeners } from 'node:events'
import { createReadStream } from 'node:fs'
import { Readable } from 'node:stream'
import { setImmediate } from 'node:timers/promises'
import { Base64, decodeBuffered, decodeBufferedAsync, encodeBuffered, encodeBufferedAsync } from 'basefeed'
import { describe, expect, test, vi } from 'vitest'
import { ascii } from '../support/common.js'
import { newFolder } from '../support/folder.ts'

const codec = Base64.Default
/** This is valid both as text and as data, and its output fills a small buffer several times. */
const INPUT = 'a2l3'.repeat(100)
const reason = new Error('test reason')
const never = () => new Promise(() => {})

/** Each source delivers `INPUT` and then stalls. `isReleased` tells whether it has been cancelled and unlocked. */
const STALLING_SOURCES = {
  'a web stream'() {
    const cancel = vi.fn(never)
    const input = new ReadableStream({ start: (controller) => controller.enqueue(INPUT), cancel })
    return { input, isReleased: () => cancel.mock.calls[0]?.[0] === reason && !input.locked }
  },
  'a Blob'() {
    const { input, isReleased } = STALLING_SOURCES['a web stream']()
    return { input: Object.assign(new Blob([]), { stream: () => input }), isReleased }
  },
  'a Node stream'() {
    const input = new Readable({ read() {} })
    input.push(INPUT)
    return { input, isReleased: () => input.destroyed }
  },
  'an async iterable'() {
    const iterator = { next: vi.fn(never).mockResolvedValueOnce({ value: INPUT }), return: vi.fn(never) }
    return {
      input: { [Symbol.asyncIterator]: () => iterator },
      isReleased: () => iterator.return.mock.calls.length === 1,
    }
  },
}

const SOURCES = {
  ...STALLING_SOURCES,
  'a string': () => ({ input: INPUT, isReleased: () => true }),
  'an array': () => ({ input: ascii(INPUT), isReleased: () => true }),
}

describe.each([decodeBufferedAsync, encodeBufferedAsync])('%o', (call) => {
  function start(createSource, controller, sink) {
    const { input, isReleased } = createSource()
    const { signal } = controller
    const buffer = new Uint8Array(64).fill(1)
    const result = call(input, codec, { buffer, signal }, sink)
    async function expectAborted() {
      await expect(result).rejects.toBe(reason)
      expect([isReleased(), buffer.some(Boolean), getEventListeners(signal, 'abort')]).toEqual([true, false, []])
    }
    return { result, expectAborted }
  }

  test.each(Object.entries(STALLING_SOURCES))('rejects while a read from %s is pending', async (_, createSource) => {
    const controller = new AbortController()
    const sink = vi.fn()
    const { expectAborted } = start(createSource, controller, sink)
    await setImmediate()
    expect(sink).toHaveBeenCalled()
    sink.mockClear()
    controller.abort(reason)
    await expectAborted()
    expect(sink).not.toHaveBeenCalled()
  })

  describe.each(Object.entries(SOURCES))('with %s', (_, createSource) => {
    test('never calls the sink if the signal is already aborted', async () => {
      const controller = new AbortController()
      const sink = vi.fn()
      controller.abort(reason)
      await start(createSource, controller, sink).expectAborted()
      expect(sink).not.toHaveBeenCalled()
    })

    test('stops after a sink call that aborts', async () => {
      const controller = new AbortController()
      const sink = vi.fn(() => controller.abort(reason))
      await start(createSource, controller, sink).expectAborted()
      expect(sink).toHaveBeenCalledOnce()
    })

    test.each(['resolve', 'reject'])('waits for a sink call in progress to %s', async (outcome) => {
      const controller = new AbortController()
      let settle
      const sink = vi.fn(() => new Promise((resolve, reject) => (settle = { resolve, reject }[outcome])))
      const { result, expectAborted } = start(createSource, controller, sink)
      await setImmediate()
      const [chunk] = sink.mock.calls[0]
      const contents = chunk.slice()
      controller.abort(reason)
      expect(await Promise.race([result, setImmediate('pending')])).toBe('pending')
      expect(chunk).toEqual(contents)
      settle(new Error('not the reason'))
      await expectAborted()
      expect(sink).toHaveBeenCalledOnce()
    })
  })

  test('rejects if the signal is aborted during the last sink call', async () => {
    for (const input of ['a2l3', new Blob(['a2l3'])]) {
      const controller = new AbortController()
      const sink = () => controller.abort(reason)
      await expect(call(input, codec, { signal: controller.signal }, sink)).rejects.toBe(reason)
    }
  })

  test('leaves no listener on a signal that is never aborted, after success or an error', async () => {
    const { signal } = new AbortController()
    const run = (chunks) => call(Readable.from(chunks), codec, { signal }, () => {})
    expect(await run(Array(20).fill(INPUT))).toBe(await call(INPUT.repeat(20), codec, () => {}))
    await expect(run([INPUT, 7])).rejects.toThrow(TypeError)
    expect(getEventListeners(signal, 'abort')).toEqual([])
  })

  test.each(['before', 'during'])(
    'accepts a signal without reason and throwIfAborted, aborted %s the call',
    async (when) => {
      const signal = Object.assign(new EventTarget(), { aborted: when === 'before' })
      const { input } = STALLING_SOURCES['an async iterable']()
      const result = call(input, codec, { signal }, () => {}).catch((error) => error)
      await setImmediate()
      signal.aborted = true
      signal.dispatchEvent(new Event('abort'))
      expect(await result).toBeInstanceOf(Error)
      expect(await result).toMatchObject({ name: 'AbortError' })
    },
  )

  test('rejects a value that is not a signal', async () => {
    for (const input of [INPUT, new Blob([INPUT])]) {
      for (const signal of [new AbortController(), null, true]) {
        await expect(call(input, codec, { signal }, () => {})).rejects.toThrow('Expected an AbortSignal')
      }
    }
  })
})

test('an abort takes precedence over invalid text', async () => {
  const options = { signal: AbortSignal.abort(reason) }
  await expect(encodeBufferedAsync('\ud83e', codec, options, () => {})).rejects.toBe(reason)
})

test('an async generator is closed once its pending read has finished', async () => {
  const controller = new AbortController()
  const onClose = vi.fn()
  let resume
  async function* source() {
    try {
      yield await new Promise((resolve) => (resume = resolve))
    } finally {
      onClose()
    }
  }
  const result = decodeBufferedAsync(source(), codec, { signal: controller.signal }, () => {})
  controller.abort(reason)
  await expect(result).rejects.toBe(reason)
  resume(INPUT)
  await vi.waitFor(() => expect(onClose).toHaveBeenCalledOnce())
})

test.each(['file', 'missing'])('an aborted call closes a file stream that it never read: %s', async (name) => {
  const stream = createReadStream(newFolder({ file: INPUT }).path(name))
  const closed = new Promise((resolve) => stream.on('close', resolve))
  await expect(decodeBufferedAsync(stream, codec, { signal: AbortSignal.abort(reason) }, () => {})).rejects.toBe(reason)
  await closed
  expect(stream.fd).toBe(null)
})

test.each([decodeBuffered, encodeBuffered])('a signal is a TypeError in %o', (call) => {
  const run = (signal) => call('a2l3', codec, { signal }, () => {})
  expect(() => run(new AbortController().signal)).toThrow(TypeError)
  expect(() => run(new AbortController().signal)).toThrow(`use ${call.name}Async`)
  expect(run(undefined)).toBeGreaterThan(0)
})
