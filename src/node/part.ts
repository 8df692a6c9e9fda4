import { directionsOf } from '../core/codec.js'
import type { Pump } from '../core/pump/pump.js'
import { Descriptor } from './descriptor.js'
import { NAMED_CODECS } from './named-codecs.js'
import { pumpStage, type Stage, transfer } from './transfer.js'

/** One thread's share of a file. It is plain data, so that it can be sent to that thread. */
export interface Part {
  codecName: string
  options: object
  isEncoding: boolean
  sourceFd: number
  start: number
  /** How much it has to read. */
  length: number
  destinationFd: number
  writeAt: number
  /** What it has to write if the next part is to start in the right place. The last part has no such count. */
  expected: number | undefined
  ending: string | undefined
}

export interface Counts {
  bytesRead: number
  bytesWritten: number
}

export interface PartHooks {
  signal: AbortSignal
  onProgress(counts: Counts): void
}

/** Whether the counts are those that the part's place in the file assumes. */
export function isComplete({ length, expected }: Part, { bytesRead, bytesWritten }: Counts): boolean {
  return bytesRead === length && (expected === undefined || bytesWritten === expected)
}

/** Throws if the text is bad, or if a part other than the last does not end between groups. */
export async function convertPart(part: Part, { signal, onProgress }: PartHooks): Promise<Counts> {
  const named = NAMED_CODECS.find(({ name }) => name === part.codecName)
  if (!named) throw new Error(`There is no codec ${part.codecName}`)
  const { encoding, decoding } = directionsOf(named.with(part.options))
  // A byte order mark is skipped only at position 0.
  const pump: Pump = (part.isEncoding ? encoding : decoding).open({ position: part.start })
  const plain = pumpStage(pump)
  const inner: Stage = (chunk, isLast, room) => {
    if (!isLast) return plain(chunk, false, room)
    const hasTail = pump.hasPendingState || [...plain(chunk, true, room)].length > 0
    if (hasTail) throw new Error('The part does not end between groups')
    return []
  }
  const isLastPart = part.expected === undefined
  // The last part reads to the end, so its count shows whether the file has grown.
  const end = isLastPart ? Number.POSITIVE_INFINITY : part.start + part.length
  let counts: Counts = { bytesRead: 0, bytesWritten: 0 }
  const source = await Descriptor.of(part.sourceFd)
  const destination = await Descriptor.of(part.destinationFd)
  await transfer({
    read: source.reader(part.start, end),
    write: destination.writer(part.writeAt),
    stage: isLastPart ? plain : inner,
    readsAhead: true,
    ending: part.ending,
    shouldWipe: encoding.shouldWipe,
    // An abort is seen between chunks, so that nothing is in progress when the files are closed or written anew.
    onProgress(bytesRead, bytesWritten) {
      signal.throwIfAborted()
      counts = { bytesRead, bytesWritten }
      onProgress(counts)
    },
  })
  return counts
}
