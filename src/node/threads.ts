import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { type CodecTables, SKIP } from '../core/pump/codec-tables.js'
import type { Descriptor } from './descriptor.js'
import { type Counts, convertPart, isComplete, type Part } from './part.js'
import { findWorker, type PartRunner } from './worker-client.js'

export interface Split {
  codec: EncoderDecoder
  isEncoding: boolean
  source: Descriptor
  size: number
  destination: Descriptor
  /** How many parts to make. */
  count: number
  ending?: string
  signal?: AbortSignal
  onProgress?: (bytesRead: number, bytesWritten: number) => void
}

const SMALLEST_PART = 1 << 20

/** A thread makes its codec anew from the name, which is right only for a built-in one. */
function schemeToSplit(codec: EncoderDecoder): CodecTables | undefined {
  const tables = directionsOf(codec).encoding.tables
  return tables?.isStateful ? undefined : tables
}

/** How many threads a regular file of this size gets. */
export function threadCount(codec: EncoderDecoder, size: number, wanted: number): number {
  return schemeToSplit(codec) ? Math.max(1, Math.min(wanted, Math.floor(size / SMALLEST_PART))) : 1
}

/**
 * Converts a regular file in parts, one to a thread, each straight into its place in a new file.
 *
 * Like a kernel, it succeeds or steps aside with `undefined`. One thread then starts afresh, so that is where every
 * error comes from.
 */
export async function convertInThreads(split: Split): Promise<number | undefined> {
  const inWorker = await findWorker()
  const tables = schemeToSplit(split.codec)
  if (!inWorker || !tables) return undefined
  const parts = await partsOf(split, tables)
  if (!parts) return undefined
  const written = await runAll(parts, inWorker, split)
  if (written === undefined) split.destination.truncate()
  return written
}

/** The width of the lines and the length of what ends them. For a text, that is a guess from its first line. */
async function layoutOf({ codec, isEncoding, source }: Split, { values }: CodecTables): Promise<[number, number]> {
  const { config } = codec
  if (isEncoding) return [config.lineBreakInterval, config.lineSeparator.length]
  const head = new Uint8Array(1 << 16)
  await source.reader(0)(head)
  const width = head.findIndex((byte) => values[byte] === SKIP)
  const gap = head.subarray(width).findIndex((byte) => values[byte] !== SKIP)
  head.fill(0)
  return width > 0 && gap > 0 ? [width, gap] : [0, 0]
}

async function partsOf(split: Split, tables: CodecTables): Promise<Part[] | undefined> {
  const { codec, isEncoding, size, count } = split
  const { config } = codec
  const { groupBytes, groupChars } = tables
  const [width, gap] = await layoutOf(split, tables)
  // As many lines as a group has characters end on both a line and a group.
  const bytes = (width || 1) * groupBytes
  const chars = (width ? width + gap : 1) * groupChars
  const strides = Math.floor((size - 1) / count / (isEncoding ? bytes : chars))
  if (strides === 0) return undefined
  const [reads, writes] = isEncoding ? [strides * bytes, strides * chars] : [strides * chars, strides * bytes]
  const separator = isEncoding && width > 0 ? config.lineSeparator : undefined
  return Array.from({ length: count }, (_, index) => {
    const isLast = index === count - 1
    return {
      codecName: codec.name,
      options: config.options,
      isEncoding,
      sourceFd: split.source.fd,
      start: index * reads,
      length: isLast ? size - index * reads : reads,
      destinationFd: split.destination.fd,
      writeAt: index * writes,
      expected: isLast ? undefined : writes,
      ending: isLast ? split.ending : separator,
    }
  })
}

/** Runs the first part here and the others in workers. It settles only when none of them writes any more. */
async function runAll(parts: Part[], inWorker: PartRunner, { signal, onProgress }: Split): Promise<number | undefined> {
  const failure = new AbortController()
  const progress = parts.map((): Counts => ({ bytesRead: 0, bytesWritten: 0 }))
  const total = (name: keyof Counts): number => progress.reduce((sum, counts) => sum + counts[name], 0)
  let callerError: { error: unknown } | undefined
  const report = (index: number, counts: Counts): void => {
    progress[index] = counts
    try {
      signal?.throwIfAborted()
      if (!failure.signal.aborted) onProgress?.(total('bytesRead'), total('bytesWritten'))
    } catch (error) {
      callerError ??= { error }
      failure.abort()
    }
  }
  const runPart = async (part: Part, index: number): Promise<void> => {
    const run = index === 0 ? convertPart : inWorker
    try {
      progress[index] = await run(part, { signal: failure.signal, onProgress: (counts) => report(index, counts) })
      if (!isComplete(part, progress[index])) failure.abort()
    } catch {
      failure.abort()
    }
  }
  await Promise.all(parts.map(runPart))
  if (callerError) throw callerError.error
  return failure.signal.aborted ? undefined : total('bytesWritten')
}
