// Reads input that arrives in chunks: a Blob, a web stream or any async iterable.
import { expectedBytesError, wrongTypeError } from '../../core/basics/input.js'
import { noop } from '../../core/pump/pump.js'
import { throwIfAborted, unlessAborted } from '../abort.js'

interface Source<Chunk> {
  read(): Promise<IteratorResult<Chunk> | ReadableStreamReadResult<Chunk>>
  /** Tells the source that no more chunks will be read. */
  cancel(reason: unknown): Promise<unknown>
  release?(): void
}

/** Large enough that the cost of each read is negligible, and small enough to keep memory use low. */
const BLOB_SLICE_SIZE = 1 << 20

/** Hermes has no `Symbol.asyncIterator`, so Babel uses a string key in its place. */
function asyncIteratorMethod(input: object): unknown {
  return Reflect.get(input, Symbol.asyncIterator) ?? Reflect.get(input, '@@asyncIterator')
}

function hasMethods(input: object, ...names: string[]): boolean {
  return names.every((name) => typeof Reflect.get(input, name) === 'function')
}

/** This checks for methods and not for classes, because a polyfill or another realm has its own classes. */
export function isChunkedInput(input: unknown): boolean {
  const candidate = Object(input)
  const isBlob = hasMethods(candidate, 'stream') || hasMethods(candidate, 'slice', 'arrayBuffer')
  return isBlob || hasMethods(candidate, 'getReader') || typeof asyncIteratorMethod(candidate) === 'function'
}

function openSource<Chunk>(input: unknown): Source<Chunk> {
  const candidate = Object(input)
  // Prefer a reader to an iterator, because Safari's streams are not iterable.
  if (hasMethods(candidate, 'getReader')) {
    const reader: ReadableStreamDefaultReader<Chunk> = candidate.getReader()
    return { read: () => reader.read(), cancel: (reason) => reader.cancel(reason), release: () => reader.releaseLock() }
  }
  const iterate = asyncIteratorMethod(candidate)
  if (typeof iterate !== 'function') return openBlob(candidate) as Source<Chunk>
  const iterator: AsyncIterator<Chunk> = iterate.call(candidate)
  return { read: () => iterator.next(), cancel: async () => iterator.return?.() }
}

function isServer(): boolean {
  return Boolean(globalThis.process?.versions?.node) || 'Deno' in globalThis
}

/**
 * In WebKit, `blob.stream()` has no backpressure and loads the whole Blob into memory, so browsers read slices. In Node,
 * Bun and Deno, the Blob of a file may report too small a `size`, and slicing it would silently lose data.
 */
function openBlob(blob: Blob): Source<Uint8Array> {
  const canSlice = hasMethods(blob, 'slice', 'arrayBuffer')
  if (!canSlice || (isServer() && hasMethods(blob, 'stream'))) return openSource(blob.stream())
  let offset = 0
  let bytes: (ArrayBuffer & { transfer?(length: number): unknown }) | undefined
  return {
    async read() {
      // Free the previous slice at once. WebKit would collect garbage only after hundreds of slices.
      bytes?.transfer?.(0)
      if (offset >= blob.size) return { done: true, value: undefined }
      const slice = blob.slice(offset, offset + BLOB_SLICE_SIZE)
      offset += BLOB_SLICE_SIZE
      bytes = await slice.arrayBuffer()
      return { done: false, value: new Uint8Array(bytes) }
    },
    async cancel() {},
  }
}

/**
 * The error for input that an async call cannot read. `syncTypes` lists the types that the synchronous call accepts.
 */
export function unreadableInputError(syncTypes: string, input: unknown): TypeError {
  const expected = `${syncTypes}, a Blob, a stream or an async iterable`
  const isResponseOrRequest = 'bodyUsed' in Object(input) && 'body' in Object(input)
  return isResponseOrRequest
    ? wrongTypeError(expected, input, 'its body property')
    : expectedBytesError(expected, input)
}

/**
 * Destroys a Node stream, because cancelling is not enough to abort one. Its iterator is an async generator, whose
 * `return()` waits for a pending read, and does nothing before the first read.
 */
function destroyIfNodeStream(input: unknown): void {
  const stream = Object(input)
  if (!hasMethods(stream, 'pipe', 'on', 'destroy')) return
  // Detach a server's request from its socket, as Node's iterator and `pipeline` do, so that a response can still be
  // sent.
  const isServerRequest = typeof stream.method === 'string' && 'httpVersion' in stream
  if (isServerRequest) Reflect.set(stream, 'socket', null)
  // Ignore later errors. A file that is still being opened may yet fail, and an 'error' event without a listener would
  // end the process.
  stream.on('error', noop)
  stream.destroy()
}

/** Awaits `onChunk` for each chunk of `input`. If `onChunk` throws or the signal is aborted, the input is cancelled. */
export async function forEachChunk<Chunk>(
  input: unknown,
  signal: AbortSignal | undefined,
  onChunk: (chunk: Chunk) => Promise<void>,
): Promise<void> {
  const source = openSource<Chunk>(input)
  let isReading = false
  try {
    for (;;) {
      throwIfAborted(signal)
      isReading = true
      const next = await unlessAborted(source.read(), signal)
      isReading = false
      if (next.done) return
      await onChunk(next.value)
    }
  } catch (error) {
    // As in `for await`, a source that has failed by itself is not cancelled.
    if (isReading && !signal?.aborted) throw error
    // The cancellation is not awaited, because it may wait for a stalled read, or for the other branch of a tee().
    source.cancel(error).catch(noop)
    if (signal?.aborted) destroyIfNodeStream(input)
    throw error
  } finally {
    source.release?.()
  }
}
