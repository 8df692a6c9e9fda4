// The first of the two ways to be faster than a feed: take a run of groups in its place.
import type { TextInput, Units } from '../basics/input.js'
import type { Lines } from './lines.js'
import type { BitQueue } from './scheme.js'

/** A conversion in progress: `source[at..end)` is still to be read, and `target[written..limit)` is free. */
export interface Cursor<Source extends TextInput = TextInput> {
  source: Source
  at: number
  end: number
  target: Units
  written: number
  limit: number
  /** The lines that an encoding kernel has to lay its text out in. */
  lines: Lines | undefined
  /** Whether a kernel has to zero the memory it worked in. */
  readonly wipes: boolean
  /** Whether an all-or-nothing method of the engine has refused this text, and should not be asked again. */
  wasRefusedNatively: boolean
  /** How long the plain runs of this text seem to be. A kernel that would lose the work on more takes no more at once. */
  runLength: number
}

/**
 * Converts whole, plain groups in place of the feed, moves `at` and `written` past them, and stops at the first thing
 * it does not know. It may do nothing at all. It reports no bad text, and leaves nothing past `written`.
 *
 * A decoding kernel passes over skipped characters, but always leaves `at` right behind a digit.
 */
export type Kernel<Source extends TextInput = TextInput> = (cursor: Cursor<Source>, queue?: BitQueue) => void

/** `first` takes what it can, and `second` the rest. */
export function inTurn<Source extends TextInput>(
  first: Kernel<Source> | undefined,
  second: Kernel<Source>,
): Kernel<Source> {
  if (!first) return second
  return (cursor, queue) => {
    first(cursor, queue)
    second(cursor, queue)
  }
}

const SHORTEST_RUN = 128

/** Notes that a kernel has taken `read` of the `copied` units. Returns whether it is worth copying more. */
export function noteRun(cursor: Cursor, copied: number, read: number): boolean {
  const isStuck = read < copied / 16
  cursor.runLength = isStuck ? Math.max(SHORTEST_RUN, copied >> 3) : Math.max(cursor.runLength, copied * 4)
  return !isStuck
}

/** Runs a kernel that knows no lines, and then spreads its text out in place, last line first. */
export function inLines(
  lines: Lines | undefined,
  cursor: Cursor<Uint8Array>,
  kernel: Kernel<Uint8Array>,
  queue?: BitQueue,
): void {
  const { target, written, limit } = cursor
  if (lines) cursor.limit = written + lines.capacity(limit - written)
  kernel(cursor, queue)
  if (!lines) return
  const { separator, width } = lines
  let from = cursor.written
  let to = written + lines.pass(from - written)
  cursor.limit = limit
  cursor.written = to
  for (let length = lines.column; to > from; length = width) {
    to -= length
    from -= length
    target.copyWithin(to, from, from + length)
    for (let i = separator.length - 1; i >= 0; i--) target[--to] = separator.charCodeAt(i)
  }
}
