// Standard Base64 reads `-` as an alias, so a boundary line anywhere in its text would decode to garbage.
import { HYPHEN } from '../../../core/basics/characters.js'
import { codeAt } from '../../../core/basics/input.js'
import { HINTS } from '../../../core/pump/hints.js'
import { InputFilter, SEE_EVERYTHING } from '../../../core/pump/input-filter.js'
import type { Cursor } from '../../../core/pump/kernel.js'
import { findHyphenRun } from '../../../kernels/hyphens.js'

const BOUNDARIES = ['-----BEGIN', '-----END', '---- BEGIN', '---- END']

export class PemBoundaryFilter extends InputFilter {
  /** The end of the text so far, while that may still become a boundary. */
  #tail = ''
  /** The position up to which the text is known to hold no start of a boundary. */
  #plainUntil = 0

  override get mode(): number {
    return this.#tail === '' ? this.next.mode : SEE_EVERYTHING
  }

  override write(code: number, position: number): void {
    if (code === HYPHEN || this.#tail !== '') {
      let tail = this.#tail + String.fromCharCode(code)
      while (!BOUNDARIES.some((boundary) => boundary.startsWith(tail))) tail = tail.slice(1)
      if (BOUNDARIES.includes(tail)) {
        this.pump.fail('INVALID_CHARACTER', 'a boundary line', position + 1 - tail.length, HINTS.pem)
      }
      this.#tail = tail
    }
    this.next.write(code, position)
  }

  override fastPathLimit(cursor: Readonly<Cursor>, position: number): number {
    const { source, offset, end } = cursor
    const othersEnd = this.next.fastPathLimit(cursor, position)
    if (othersEnd === offset) return offset
    if (position >= this.#plainUntil) {
      let stop = findHyphenRun(source, offset)
      // Hyphens at the end of a chunk may go on in the next.
      if (stop < 0) for (stop = end; stop > offset && codeAt(source, stop - 1) === HYPHEN; ) stop--
      this.#plainUntil = position + stop - offset
    }
    return Math.min(othersEnd, offset + this.#plainUntil - position)
  }

  override end(isFinal: boolean, position: number): void {
    this.#tail = ''
    this.#plainUntil = 0
    this.next.end(isFinal, position)
  }
}
