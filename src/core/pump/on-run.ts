// Makes a kernel of the `onRun` that an author has written.

import { copyAsAscii } from '../basics/ascii-copy.js'
import { checkCount, isByteArray } from '../basics/input.js'
import { borrowScratch, releaseScratch } from '../basics/scratch.js'
import { adjustRunLength, type Cursor } from './kernel.js'

export type OnRun = (input: Uint8Array, output: Uint8Array) => { read: number; written: number }

/** How much of a string is turned into bytes at once, so that it stays in the cache. */
const BLOCK = 16384

/** Calls `onRun` with the cursor's free room, moves the cursor past what it did, and returns the count read. */
export function runOnce(onRun: OnRun, cursor: Cursor, input: Uint8Array): number {
  const output = cursor.target.subarray(cursor.written, cursor.limit)
  if (!isByteArray(output)) return 0
  try {
    const counts = onRun(input, output)
    const read = checkCount('The `read` of onRun', counts?.read, input.length)
    cursor.written += checkCount('The `written` of onRun', counts.written, read > 0 ? output.length : 0)
    cursor.offset += read
    return read
  } catch (error) {
    // Nothing says how far it had come.
    if (cursor.shouldWipe) output.fill(0)
    throw error
  }
}

/** The same for text, which `onRun` gets as bytes, block by block. */
export function runOnText(onRun: OnRun, cursor: Cursor): number {
  const start = cursor.offset
  for (let goesOn = true; goesOn && cursor.offset < cursor.end; ) {
    const count = Math.min(cursor.end - cursor.offset, BLOCK, cursor.maxRunLength)
    const isLastBlock = cursor.offset + count === cursor.end
    const block = borrowScratch(count)
    let dirtyBytes = count
    try {
      dirtyBytes = copyAsAscii(cursor.source, cursor.offset, count, block)
      const read = runOnce(onRun, cursor, block.subarray(0, Math.min(count, dirtyBytes)))
      goesOn = adjustRunLength(cursor, count, read) && !isLastBlock
    } finally {
      releaseScratch(block, cursor.shouldWipe ? dirtyBytes : 0)
    }
  }
  return cursor.offset - start
}
