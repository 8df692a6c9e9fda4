// Stands between the pump and an author's `onRun`, and sees what that does to its arrays.
import { checkCount } from '../core/basics/input.js'
import type { OnRun } from '../core/pump/on-run.js'
import { messageOf } from './faults.js'
import { isSame } from './sides.js'

/** Fills what `onRun` must leave alone. It is not zero, since a real output may hold anything. */
const UNTOUCHED = 0xa5

/** Real arrays are views in the middle of a buffer, at any alignment. */
const MARGIN = 3

function withMargins(length: number): { whole: Uint8Array; view: Uint8Array } {
  const whole = new Uint8Array(length + 2 * MARGIN).fill(UNTOUCHED)
  return { whole, view: whole.subarray(MARGIN, MARGIN + length) }
}

function callChecked(onRun: OnRun, input: Uint8Array, output: Uint8Array): ReturnType<OnRun> {
  let counts: ReturnType<OnRun>
  try {
    counts = onRun(input, output)
  } catch (cause) {
    throw new Error(`throws (${messageOf(cause)}). It must stop, and leave every error to the feed`, { cause })
  }
  try {
    const read = checkCount('`read`', counts?.read, input.length)
    return { read, written: checkCount('`written`', counts.written, read > 0 ? output.length : 0) }
  } catch (cause) {
    const cure = 'Return { read, written }, and stop before a group that either array has no room for'
    throw new Error(`gives counts that cannot be true (${messageOf(cause)}). ${cure}`, { cause })
  }
}

/** An `onRun` that throws where the given one breaks a rule. Each message goes on from the words "its onRun". */
export function watched(onRun: OnRun): OnRun {
  return (realInput, realOutput) => {
    const input = withMargins(realInput.length)
    const output = withMargins(realOutput.length)
    input.view.set(realInput)
    const counts = callChecked(onRun, input.view, output.view)
    if (!isSame(input.view, realInput)) throw new Error("changes its input. That is the caller's data: only read it")

    realOutput.set(output.view.subarray(0, counts.written))
    output.view.fill(UNTOUCHED, 0, counts.written)
    if (output.whole.some((byte) => byte !== UNTOUCHED)) {
      throw new Error('writes outside output[0..written). Check a whole group before you write any of it')
    }
    // One that keeps its input finds it gone, as it would in a stream.
    input.view.fill(UNTOUCHED)
    return counts
  }
}
