import { backend } from '../core/basics/backend.js'
import { HYPHEN } from '../core/basics/characters.js'
import { isByteArray, matchesAt, type TextInput } from '../core/basics/input.js'

/** What every boundary line starts with. */
const RUN = '----'

/** The index of the next run of hyphens, or -1. */
export function findHyphenRun(text: TextInput, start: number): number {
  if (typeof text === 'string') {
    // JavaScriptCore looks for one character four times as fast as for several.
    const first = text.indexOf('-', start)
    return first < 0 ? -1 : text.indexOf(RUN, first)
  }
  const { findByte } = backend()
  const first = findByte && isByteArray(text) ? findByte(text, HYPHEN, start) : start
  // One unit in four is enough to meet every run.
  for (let index = first; first >= 0 && index < text.length; index += RUN.length) {
    if (text[index] !== HYPHEN) continue
    let runStart = index
    while (runStart > start && text[runStart - 1] === HYPHEN) runStart--
    if (matchesAt(text, runStart, RUN)) return runStart
  }
  return -1
}
