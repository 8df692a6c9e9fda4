import { directionsOf } from '../core/codec.js'
import type { Pump } from '../core/pump/pump.js'
import { Descriptor } from './descriptor.js'
import { NAMED_CODECS } from './named-codecs.js'
import { pumpStage, type Stage, transfer } from './transfer.js'

/** The part of a file that one thread converts. It contains only data, so that it can be sent to a worker. */
export interface Part {
  codecName: string
  options: object
  isEncoding: boolean
  sourceFd: number
  readOffset: number
  /** The number of bytes to read. */
  length: number
  destinationFd: number
  writeOffset: number
  /**
   * The number of bytes to write so that the output ends where the next part's begins. It is `undefined` for the last
   * part.
   */
  expectedOutputSize: number | undefined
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

/** Whether the part read and wrote exactly as many bytes as planned. */
export function isComplete({ length, expectedOutputSize }: Part, { bytesRead, bytesWritten }: Counts): boolean {
  return bytesRead === length && (expectedOutputSize === undefined || bytesWritten === expectedOutputSize)
}

/** Throws if the text is invalid, or if a part other than the last ends in the middle of a group. */
export async function convertPart(part: Part, { signal, onProgress }: PartHooks): Promise<Counts> {
  const named = NAMED_CODECS.find(({ name }) => name === part.codecName)
  if (!named) throw new Error(`Unknown codec ${part.codecName}`)
  const { encoding, decoding } = directionsOf(named.with(part.options))
  // Start counting at the part's offset, so that only the first part can skip a byte order mark.
  const pump: Pump = (part.isEncoding ? encoding : decoding).open({ position: part.readOffset })
  const stage = pumpStage(pump)
  const innerPartStage: Stage = (chunk, isLast, nextBuffer) => {
    if (!isLast) return stage(chunk, false, nextBuffer)
    const hasPartialGroup = pump.hasPendingState || [...stage(chunk, true, nextBuffer)].length > 0
    if (hasPartialGroup) throw new Error('The part ends in the middle of a group')
    return []
  }
  const isLastPart = part.expectedOutputSize === undefined
  // The last part reads to the end, so its count shows whether the file has grown.
  const end = isLastPart ? Infinity : part.readOffset + part.length
  let counts: Counts = { bytesRead: 0, bytesWritten: 0 }
  const source = await Descriptor.of(part.sourceFd)
  const destination = await Descriptor.of(part.destinationFd)
  await transfer({
    read: source.reader(part.readOffset, end),
    write: destination.writer(part.writeOffset),
    stage: isLastPart ? stage : innerPartStage,
    readsAhead: true,
    ending: part.ending,
    shouldWipe: encoding.shouldWipe,
    // The signal is checked only between input chunks, so that no I/O is pending when the files are closed or
    // rewritten.
    onProgress(bytesRead, bytesWritten) {
      signal.throwIfAborted()
      counts = { bytesRead, bytesWritten }
      onProgress(counts)
    },
  })
  return counts
}
