import { type NextOutputBuffer, writeChunksInto } from '../core/pump/driver.js'
import type { Pump } from '../core/pump/pump.js'
import { unlessAborted } from '../helpers/abort.js'
import type { Read, Write } from './descriptor.js'

/**
 * Converts one input chunk of a file. The last input chunk is always empty. The stage writes each output chunk at the
 * start of `nextBuffer()`, and yields its length.
 */
export type Stage = (chunk: Uint8Array, isLast: boolean, nextBuffer: NextOutputBuffer) => Iterable<number>

export function pumpStage(pump: Pump): Stage {
  return (chunk, isLast, nextBuffer) => writeChunksInto(pump, chunk, isLast, nextBuffer)
}

interface TransferOptions {
  read: Read
  write: Write
  stage: Stage
  /**
   * Whether to read the next input chunk during conversion. A read from a pipe may never return and cannot be
   * cancelled, so reading ahead is only for regular files.
   */
  readsAhead: boolean
  /** Text to append to the output, unless the output is empty. */
  ending?: string
  shouldWipe: boolean
  signal?: AbortSignal
  onProgress?: (bytesRead: number, bytesWritten: number) => void
}

const INPUT_CHUNK_SIZE = 1 << 20

/** Reads, converts and writes concurrently, with double buffering on each side. Returns the number of bytes written. */
export async function transfer({ read, write, stage, signal, ...options }: TransferOptions): Promise<number> {
  const inputs = [new Uint8Array(INPUT_CHUNK_SIZE), new Uint8Array(INPUT_CHUNK_SIZE)]
  const outputs = [new Uint8Array(2 * INPUT_CHUNK_SIZE), new Uint8Array(2 * INPUT_CHUNK_SIZE)]
  let reading: Promise<number> | undefined
  let writing: Promise<void> | undefined
  let bytesRead = 0
  let bytesWritten = 0

  const send = async (bytes: Uint8Array): Promise<void> => {
    await unlessAborted(writing, signal)
    writing = inBackground(write(bytes))
    bytesWritten += bytes.length
    outputs.reverse()
  }
  /**
   * Combines the output of one input chunk into few writes, since a file of small PEM blocks yields many short output
   * chunks.
   */
  const convert = async (chunk: Uint8Array, isLast: boolean): Promise<void> => {
    let filled = 0
    for (const count of stage(chunk, isLast, () => outputs[0].subarray(filled))) {
      filled += count
      if (filled < outputs[0].length) continue
      await send(outputs[0])
      filled = 0
    }
    if (filled > 0) await send(outputs[0].subarray(0, filled))
  }
  const wipe = (buffers: Uint8Array[]): void => {
    if (options.shouldWipe) for (const buffer of buffers) buffer.fill(0)
  }
  try {
    for (let isLast = false; !isLast; inputs.reverse()) {
      reading ??= read(inputs[0])
      const count: number = await unlessAborted(reading, signal)
      isLast = count === 0
      bytesRead += count
      reading = options.readsAhead && !isLast ? inBackground(read(inputs[1])) : undefined
      await convert(inputs[0].subarray(0, count), isLast)
      if (isLast && bytesWritten && options.ending) await send(new TextEncoder().encode(options.ending))
      if (isLast) await unlessAborted(writing, signal)
      options.onProgress?.(bytesRead, bytesWritten)
    }
    return bytesWritten
  } finally {
    // After an abort, a read or write on a pipe may still be pending. Its buffer is wiped when it settles.
    const [idleOutput, sentOutput] = outputs
    wipe([...inputs, idleOutput])
    const settled = Promise.allSettled([
      reading?.finally(() => wipe(inputs)),
      writing?.finally(() => wipe([sentOutput])),
    ])
    // Wait for pending I/O, because the caller is about to close the files.
    await Promise.allSettled([unlessAborted(settled, signal)])
  }
}

/** Prevents an unhandled rejection if the promise fails before it is awaited. */
function inBackground<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {})
  return promise
}
