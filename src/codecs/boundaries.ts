// Standard Base64 reads `-` as an alias, so a boundary line anywhere in its text would decode to garbage.
import { backend } from '../core/basics/backend.js'
import { HYPHEN } from '../core/basics/characters.js'
import { isByteArray, standsAt, type TextInput, unitAt } from '../core/basics/input.js'
import { Framing } from '../core/pump/framing.js'
import { HINTS } from '../core/pump/hints.js'

const BOUNDARIES = ['-----BEGIN', '-----END', '---- BEGIN', '---- END']

/** What every boundary starts with. */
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
    if (standsAt(text, runStart, RUN)) return runStart
  }
  return -1
}

export class BoundaryFraming extends Framing {
  /** The end of the text so far, while that may still become a boundary. */
  #tail = ''
  /** The position up to which the text is known to hold no start of a boundary. */
  #plainUntil = 0

  override claims(code: number): boolean {
    if (code === HYPHEN || this.#tail !== '') {
      let tail = this.#tail + String.fromCharCode(code)
      while (!BOUNDARIES.some((boundary) => boundary.startsWith(tail))) tail = tail.slice(1)
      if (BOUNDARIES.includes(tail)) this.refuse(tail.length, HINTS.pem)
      this.#tail = tail
    }
    return super.claims(code)
  }

  override get isWaiting(): boolean {
    return this.#tail !== '' || super.isWaiting
  }

  override kernelEnd(): number {
    const { source, at, end, position } = this.pump
    if (this.#tail !== '' || super.kernelEnd() === at) return at
    if (position >= this.#plainUntil) {
      let stop = findHyphenRun(source, at)
      // Hyphens at the end of a chunk may go on in the next.
      if (stop < 0) for (stop = end; stop > at && unitAt(source, stop - 1) === HYPHEN; ) stop--
      this.#plainUntil = position + stop - at
    }
    return at + this.#plainUntil - position
  }

  override end(isFinal: boolean): void {
    super.end(isFinal)
    this.#tail = ''
    this.#plainUntil = 0
  }
}
