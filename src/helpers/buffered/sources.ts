// Input that comes in chunks: a Blob, a web stream, or any async iterable.

export interface Source<Chunk> {
  read(): Promise<IteratorResult<Chunk> | ReadableStreamReadResult<Chunk>>
  /** Tells the source that the rest is not wanted. */
  cancel(reason: unknown): Promise<unknown>
  release?(): void
}

/** Goes by methods, since a polyfill or another realm has classes of its own. */
export function comesInChunks(input: unknown): boolean {
  const candidate = Object(input)
  return ['getReader', 'stream', Symbol.asyncIterator].some((name) => typeof candidate[name] === 'function')
}

export function openSource<Chunk>(input: unknown): Source<Chunk> {
  const candidate = Object(input)
  // Safari's streams are not iterable.
  if (typeof candidate.getReader === 'function') {
    const reader: ReadableStreamDefaultReader<Chunk> = candidate.getReader()
    return { read: () => reader.read(), cancel: (reason) => reader.cancel(reason), release: () => reader.releaseLock() }
  }
  if (typeof candidate[Symbol.asyncIterator] !== 'function') return openSource(candidate.stream())
  const iterator: AsyncIterator<Chunk> = candidate[Symbol.asyncIterator]()
  return { read: () => iterator.next(), cancel: async () => iterator.return?.() }
}

/** Awaits `use` for each chunk. If that throws, the source is cancelled. */
export async function forEachChunk<Chunk>(source: Source<Chunk>, use: (chunk: Chunk) => Promise<void>): Promise<void> {
  try {
    for (let next = await source.read(); !next.done; next = await source.read()) {
      try {
        await use(next.value)
      } catch (error) {
        // Cancelling one branch of a tee() settles only with the other, so nothing waits for it.
        source.cancel(error).catch(() => {})
        throw error
      }
    }
  } finally {
    source.release?.()
  }
}
