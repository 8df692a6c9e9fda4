// What `-o` does about signals. Left alone, a signal ends the program at once, whatever it is doing. A listener runs only
// between two steps. So the bin listens only while it may have a new file to remove, and takes no long step meanwhile.
import type { BigIntStats } from 'node:fs'
import { Descriptor } from '../node/descriptor.js'
import { withDestination, withFile } from '../node/destination.js'
import { type Conversion, convertFile, type FileOptions } from '../node/files.js'
import { checkNotSameFile } from '../node/identity.js'
import { transfer } from '../node/transfer.js'

const SIGNALS: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP']

/** Output that waits in memory. */
interface Held {
  pieces: Uint8Array[]
  sourceStats: BigIntStats
}

export async function convertIntoFile(
  from: string | Descriptor,
  path: string,
  conversion: Conversion,
  options: FileOptions,
  beforeDying: () => void,
): Promise<unknown> {
  // Any other format takes a step for each chunk. A whole number takes one for all, which may last minutes.
  const isWholeNumber = conversion.codec.config.maxEncodeEmit === Number.POSITIVE_INFINITY
  if (!isWholeNumber) {
    return listening(beforeDying, (signal) => convertFile(from, path, conversion, { ...options, signal }))
  }
  const read = (source: Descriptor): Promise<Held> => convertInMemory(source, conversion)
  const { pieces, sourceStats } = await (typeof from === 'string'
    ? withFile(Descriptor.open(from, 'r'), undefined, read)
    : read(from))
  const write = async (file: Descriptor, isNew: boolean): Promise<void> => {
    if (!isNew) checkNotSameFile(sourceStats, file.stats())
    for (const piece of pieces) await file.writer()(piece)
  }
  return listening(beforeDying, (signal) => withDestination(path, signal, write))
}

async function convertInMemory(source: Descriptor, { stage, ending }: Conversion): Promise<Held> {
  const pieces: Uint8Array[] = []
  const write = async (bytes: Uint8Array): Promise<void> => void pieces.push(bytes.slice())
  await transfer({ read: source.reader(), write, stage, ending, readsAhead: false, shouldWipe: false })
  return { pieces, sourceStats: source.stats() }
}

/** A signal aborts the work, which removes the new file, and ends the program in the same step. */
async function listening<T>(beforeDying: () => void, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const interruption = new AbortController()
  const stopListening = (): void => {
    for (const name of SIGNALS) process.off(name, die)
  }
  const die = (name: NodeJS.Signals): void => {
    interruption.abort(name)
    beforeDying()
    stopListening()
    process.kill(process.pid, name)
  }
  for (const name of SIGNALS) process.on(name, die)
  return work(interruption.signal).finally(stopListening)
}
