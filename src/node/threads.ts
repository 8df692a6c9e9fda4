import { ftruncateSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { AlphabetConfig } from '../codecs/alphabet-config.js'
import type { EncoderDecoder } from '../core/codec.js'
import { engineOf } from '../core/engine.js'
import { SKIP } from '../kernels/scheme.js'
import type { Descriptor } from './descriptor.js'
import { convertPart, type Part } from './part.js'

export interface Split {
  codec: EncoderDecoder
  isEncoding: boolean
  source: Descriptor
  size: number
  destination: Descriptor
  threads: number | undefined
  ending?: string
  signal?: AbortSignal
  onProgress?: (bytesRead: number, bytesWritten: number) => void
}

const SMALLEST_PART = 1 << 20

/** Threads win only for the slower kernels, and only once a part repays their start. See docs/performance.md. */
function defaultThreads({ scheme }: AlphabetConfig, size: number): number {
  const isSlow = scheme.family === 'pairs' || (scheme.family === 'radix' && scheme.groupBytes === 1)
  return isSlow ? Math.min(availableParallelism(), 2, Math.floor(size / (128 << 20))) : 1
}

/**
 * Converts a regular file in parts, one to a thread, each straight into its place in a new file.
 *
 * Like a kernel, it succeeds or steps aside with `undefined`. One thread then starts afresh, so that is where every
 * error comes from.
 */
export async function convertInThreads(split: Split): Promise<number | undefined> {
  const config = split.codec.config as AlphabetConfig
  // A thread makes its codec anew from the name, which is right only for our own feeds. Only those have a kernel.
  const isBuiltIn = engineOf(split.codec).encoding.newPump().kernel
  if (!isBuiltIn || !config.scheme || config.scheme.isStateful) return undefined
  const threads = Math.min(split.threads ?? defaultThreads(config, split.size), Math.floor(split.size / SMALLEST_PART))
  const parts = threads > 1 && (await partsOf(split, config, threads))
  if (!parts) return undefined
  const written = await runAll(parts, split)
  if (written === undefined) ftruncateSync(split.destination.fd)
  return written
}

/** The width of the lines and the length of what ends them. For a text, that is a guess from its first line. */
async function layoutOf({ isEncoding, source }: Split, config: AlphabetConfig): Promise<[number, number]> {
  if (isEncoding) return [config.lineBreakInterval, config.lineSeparator.length]
  const head = new Uint8Array(1 << 16)
  await source.reader(0)(head)
  const { values } = config.scheme
  const width = head.findIndex((byte) => values[byte] === SKIP)
  const gap = head.subarray(width).findIndex((byte) => values[byte] !== SKIP)
  head.fill(0)
  return width > 0 && gap > 0 ? [width, gap] : [0, 0]
}

async function partsOf(split: Split, config: AlphabetConfig, count: number): Promise<Part[] | undefined> {
  const { codec, isEncoding, size } = split
  const { groupBytes, groupChars } = config.scheme
  const [width, gap] = await layoutOf(split, config)
  // As many lines as a group has characters end on both a line and a group.
  const bytes = (width || 1) * groupBytes
  const chars = (width ? width + gap : 1) * groupChars
  const strides = Math.floor((size - 1) / count / (isEncoding ? bytes : chars))
  if (!strides) return undefined
  const [reads, writes] = isEncoding ? [strides * bytes, strides * chars] : [strides * chars, strides * bytes]
  return Array.from({ length: count }, (_, index) => {
    const isLast = index === count - 1
    return {
      codecName: codec.name,
      options: config.options,
      isEncoding,
      sourceFd: split.source.fd,
      start: index * reads,
      end: isLast ? Number.POSITIVE_INFINITY : (index + 1) * reads,
      destinationFd: split.destination.fd,
      writeAt: index * writes,
      expected: isLast ? undefined : writes,
      ending: isLast ? split.ending : isEncoding && width ? config.lineSeparator : undefined,
    }
  })
}

async function runAll(parts: Part[], { signal, onProgress }: Split): Promise<number | undefined> {
  const failure = new AbortController()
  const progress = parts.map(() => [0, 0])
  const total = (column: number): number => progress.reduce((sum, row) => sum + row[column], 0)
  let callerError: { error: unknown } | undefined
  const report = (index: number, counts: number[]): void => {
    progress[index] = counts
    try {
      signal?.throwIfAborted()
      if (!failure.signal.aborted) onProgress?.(total(0), total(1))
    } catch (error) {
      callerError ??= { error }
      failure.abort()
    }
  }
  await Promise.all(
    parts.map((part, index) => {
      const hooks = { signal: failure.signal, onProgress: (...counts: number[]) => report(index, counts) }
      return (index ? inWorker(part, hooks) : convertPart(part, hooks)).catch(() => failure.abort())
    }),
  )
  if (callerError) throw callerError.error
  return failure.signal.aborted ? undefined : total(1)
}

function inWorker(part: Part, hooks: { signal: AbortSignal; onProgress(...counts: number[]): void }): Promise<void> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(new URL('./worker.cjs', import.meta.url), { workerData: part, execArgv: [] })
    worker.on('message', (counts) => (hooks.signal.aborted ? worker.terminate() : hooks.onProgress(...counts)))
    // It exits after an error too, and only then has it stopped writing.
    worker.on('error', () => {})
    worker.on('exit', (code) => (code || hooks.signal.aborted ? reject() : resolve()))
  })
}
