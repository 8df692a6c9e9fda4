// Standard Base64 reads `-` as an alias, so a boundary line anywhere in its text would decode to garbage.
import { HYPHEN } from '../../../core/basics/characters.js'
import { unitAt } from '../../../core/basics/input.js'
import { HINTS } from '../../../core/pump/hints.js'
import type { Cursor } from '../../../core/pump/kernel.js'
import { WAITING, Watcher } from '../../../core/pump/watcher.js'
import { findHyphenRun } from '../../../kernels/hyphens.js'

const BOUNDARIES = ['-----BEGIN', '-----END', '---- BEGIN', '---- END']

export class BoundaryWatcher extends Watcher {
  /** The end of the text so far, while that may still become a boundary. */
  #tail = ''
  /** The position up to which the text is known to hold no start of a boundary. */
  #plainUntil = 0

  override get attention(): number {
    return this.#tail === '' ? this.next.attention : WAITING
  }

  override see(code: number, position: number): void {
    if (code === HYPHEN || this.#tail !== '') {
      let tail = this.#tail + String.fromCharCode(code)
      while (!BOUNDARIES.some((boundary) => boundary.startsWith(tail))) tail = tail.slice(1)
      if (BOUNDARIES.includes(tail)) {
        this.pump.fail('INVALID_CHARACTER', 'a boundary line', position + 1 - tail.length, HINTS.pem)
      }
      this.#tail = tail
    }
    this.next.see(code, position)
  }

  override plainEnd(cursor: Readonly<Cursor>, position: number): number {
    const { source, at, end } = cursor
    const othersEnd = this.next.plainEnd(cursor, position)
    if (othersEnd === at) return at
    if (position >= this.#plainUntil) {
      let stop = findHyphenRun(source, at)
      // Hyphens at the end of a chunk may go on in the next.
      if (stop < 0) for (stop = end; stop > at && unitAt(source, stop - 1) === HYPHEN; ) stop--
      this.#plainUntil = position + stop - at
    }
    return Math.min(othersEnd, at + this.#plainUntil - position)
  }

  override end(isFinal: boolean, position: number): void {
    this.#tail = ''
    this.#plainUntil = 0
    this.next.end(isFinal, position)
  }
}
