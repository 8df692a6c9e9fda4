import { backend } from '../core/basics/backend.js'
import { HYPHEN } from '../core/basics/characters.js'
import { isByteArray, matchesAt, type TextInput } from '../core/basics/input.js'

/** Every PEM boundary starts with this. */
const HYPHEN_RUN = '----'

/** The index of the next four consecutive hyphens, or -1. */
export function findHyphenRun(text: TextInput, start: number): number {
  if (typeof text === 'string') {
    // JavaScriptCore searches for one character four times as fast as for a string.
    const first = text.indexOf('-', start)
    return first < 0 ? -1 : text.indexOf(HYPHEN_RUN, first)
  }
  const { findByte } = backend()
  const first = findByte && isByteArray(text) ? findByte(text, HYPHEN, start) : start
  // Checking every fourth unit finds every run of four.
  for (let index = first; first >= 0 && index < text.length; index += HYPHEN_RUN.length) {
    if (text[index] !== HYPHEN) continue
    let runStart = index
    while (runStart > start && text[runStart - 1] === HYPHEN) runStart--
    if (matchesAt(text, runStart, HYPHEN_RUN)) return runStart
  }
  return -1
}
