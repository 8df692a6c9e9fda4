// Wraps a feed's `onRun` to check how it uses its input and output arrays.
import { checkCount } from '../core/basics/input.js'
import type { OnRun } from '../core/pump/on-run.js'
import { messageOf } from './failures.js'
import { isSame } from './sides.js'

/** Fills the memory that `onRun` must not write. It is not zero, because a real output array can contain anything. */
const SENTINEL = 0xa5

/** The bytes before and after each array. Real arrays are views into a larger buffer, with any alignment. */
const MARGIN = 3

function withMargins(length: number): { padded: Uint8Array; view: Uint8Array } {
  const padded = new Uint8Array(length + 2 * MARGIN).fill(SENTINEL)
  return { padded, view: padded.subarray(MARGIN, MARGIN + length) }
}

function callChecked(onRun: OnRun, input: Uint8Array, output: Uint8Array): ReturnType<OnRun> {
  let counts: ReturnType<OnRun>
  try {
    counts = onRun(input, output)
  } catch (cause) {
    const advice = 'It must stop before invalid input, and let the feed report the error'
    throw new Error(`throws (${messageOf(cause)}). ${advice}`, { cause })
  }
  try {
    const read = checkCount('`read`', counts?.read, input.length)
    return { read, written: checkCount('`written`', counts.written, read > 0 ? output.length : 0) }
  } catch (cause) {
    const advice = 'Return { read, written }, and stop before a group that is incomplete or does not fit in the output'
    throw new Error(`returns invalid counts (${messageOf(cause)}). ${advice}`, { cause })
  }
}

/**
 * Returns an `onRun` that throws if the given one breaks a rule. Each message completes a sentence that starts with
 * "onRun".
 */
export function guardOnRun(onRun: OnRun): OnRun {
  return (realInput, realOutput) => {
    const input = withMargins(realInput.length)
    const output = withMargins(realOutput.length)
    input.view.set(realInput)
    const counts = callChecked(onRun, input.view, output.view)
    if (!isSame(input.view, realInput))
      throw new Error("modifies its input. The input is the caller's data, and must only be read")

    realOutput.set(output.view.subarray(0, counts.written))
    output.view.fill(SENTINEL, 0, counts.written)
    if (output.padded.some((byte) => byte !== SENTINEL)) {
      const advice = 'Write only to the given array, and validate a whole group before writing any of it'
      throw new Error(`writes outside output[0..written). ${advice}`)
    }
    // Overwrite the input as a stream would, to catch an `onRun` that keeps a reference to it.
    input.view.fill(SENTINEL)
    return counts
  }
}
