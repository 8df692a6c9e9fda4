import { engineOf } from '../core/engine.js'
import type { Reader } from '../core/reader.js'
import { Descriptor } from './descriptor.js'
import { NAMED_CODECS } from './named-codecs.js'
import { plainStage, type Stage, type Transfer, transfer } from './transfer.js'

/** One thread's share of a file. It is plain data, so that it can be sent to that thread. */
export interface Part {
  codecName: string
  options: object
  isEncoding: boolean
  sourceFd: number
  start: number
  end: number
  destinationFd: number
  writeAt: number
  /** What it has to write if the next part is to start in the right place. The last part has no such count. */
  expected: number | undefined
  ending: string | undefined
}

/** Throws if the part is not what its place in the file assumes. */
export async function convertPart(
  part: Part,
  { signal, onProgress }: Pick<Transfer, 'signal' | 'onProgress'>,
): Promise<number> {
  const engine = engineOf(NAMED_CODECS.find(({ name }) => name === part.codecName)?.with(part.options))
  const pump = (part.isEncoding ? engine.encoding : engine.decoding).newPump()
  // A byte order mark is skipped only at position 0.
  pump.position = part.start
  const plain = plainStage(pump)
  const inner: Stage = (chunk, isLast) => {
    if (!isLast) return plain(chunk, false)
    const isPadded = (pump as Partial<Reader>).pads
    pump.load(chunk, true)
    if (isPadded || pump.fill(new Uint8Array(1), 1)) throw new Error('The part does not end between groups')
    return []
  }
  const written = await transfer({
    read: new Descriptor(part.sourceFd).reader(part.start, part.end),
    write: new Descriptor(part.destinationFd).writer(part.writeAt),
    stage: part.expected === undefined ? plain : inner,
    readsAhead: true,
    ending: part.ending,
    wipes: pump.wipes,
    // An abort is seen between chunks, so that nothing is in progress when the files are closed or written anew.
    onProgress(bytesRead, bytesWritten) {
      signal?.throwIfAborted()
      onProgress?.(bytesRead, bytesWritten)
    },
  })
  if (written !== (part.expected ?? written)) throw new Error('The part is not as regular as the first line')
  return written
}
