// Makes a kernel of the `onRun` that an author has written.

import { checkCount, isByteArray } from '../basics/input.js'
import { narrow } from '../basics/narrow.js'
import { borrow, giveBack } from '../basics/scratch.js'
import type { DecodePump } from './decode-pump.js'
import type { EncodePump } from './encode-pump.js'
import { inLines, type Kernel, noteRun } from './kernel.js'
import type { Pump } from './pump.js'

export type OnRun = (input: Uint8Array, output: Uint8Array) => { read: number; written: number }

/** How much of a string is turned into bytes at once, so that it stays in the cache. */
const BLOCK = 16384

/** Calls `onRun` with the pump's free room, moves the pump past what it did, and returns the count read. */
function runOnce(pump: Pump, onRun: OnRun, input: Uint8Array): number {
  const output = pump.target.subarray(pump.written, pump.limit)
  if (!isByteArray(output)) return 0
  try {
    const counts = onRun(input, output)
    const read = checkCount('The `read` of onRun', counts?.read, input.length)
    pump.written += checkCount('The `written` of onRun', counts.written, read > 0 ? output.length : 0)
    pump.at += read
    return read
  } catch (error) {
    // Nothing says how far it had come.
    if (pump.wipes) output.fill(0)
    throw error
  }
}

export function encoderRun(pump: EncodePump, onRun: OnRun): Kernel<Uint8Array> {
  const inOneLine = (): void => {
    const start = pump.written
    runOnce(pump, onRun, pump.source.subarray(pump.at, pump.end))
    pump.countCharacters(pump.written - start)
  }
  return () => inLines(pump.lines, pump, inOneLine)
}

export function decoderRun(pump: DecodePump, onRun: OnRun): Kernel {
  const runBlock = (): boolean => {
    const count = Math.min(pump.end - pump.at, BLOCK, pump.runLength)
    const block = borrow(count)
    let dirtyBytes = count
    try {
      dirtyBytes = narrow(pump.source, pump.at, count, block)
      const read = runOnce(pump, onRun, block.subarray(0, Math.min(count, dirtyBytes)))
      pump.countCharacters(read)
      return noteRun(pump, count, read) && pump.at < pump.end
    } finally {
      giveBack(block, pump.wipes ? dirtyBytes : 0)
    }
  }
  return () => {
    while (runBlock());
  }
}
