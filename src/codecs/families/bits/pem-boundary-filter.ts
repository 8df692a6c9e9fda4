// Standard Base64 accepts `-` as an alias, so without this filter a PEM boundary in the text would decode to garbage.
import { HYPHEN } from '../../../core/basics/characters.js'
import { codeAt } from '../../../core/basics/input.js'
import { HINTS } from '../../../core/pump/hints.js'
import { FILTER_EVERY_CHARACTER, InputFilter } from '../../../core/pump/input-filter.js'
import type { Cursor } from '../../../core/pump/kernel.js'
import { findHyphenRun } from '../../../kernels/hyphens.js'

const BOUNDARIES = ['-----BEGIN', '-----END', '---- BEGIN', '---- END']

export class PemBoundaryFilter extends InputFilter {
  /** The most recent characters, if they match the start of a boundary. */
  #partialMatch = ''
  /** No boundary starts before this position. */
  #searchedUntil = 0

  override get mode(): number {
    return this.#partialMatch === '' ? this.next.mode : FILTER_EVERY_CHARACTER
  }

  override write(code: number, position: number): void {
    if (code === HYPHEN || this.#partialMatch !== '') {
      let match = this.#partialMatch + String.fromCharCode(code)
      while (!BOUNDARIES.some((boundary) => boundary.startsWith(match))) match = match.slice(1)
      if (BOUNDARIES.includes(match)) {
        this.pump.fail('INVALID_CHARACTER', 'unexpected PEM boundary line', position + 1 - match.length, HINTS.pem)
      }
      this.#partialMatch = match
    }
    this.next.write(code, position)
  }

  override kernelInputEnd(cursor: Readonly<Cursor>, position: number): number {
    const { source, offset, end } = cursor
    const nextLimit = this.next.kernelInputEnd(cursor, position)
    if (nextLimit === offset) return offset
    if (position >= this.#searchedUntil) {
      let stop = findHyphenRun(source, offset)
      // Stop before hyphens at the end of an input chunk. They may be the start of a boundary that continues in the
      // next chunk.
      if (stop < 0) for (stop = end; stop > offset && codeAt(source, stop - 1) === HYPHEN; ) stop--
      this.#searchedUntil = position + stop - offset
    }
    return Math.min(nextLimit, offset + this.#searchedUntil - position)
  }

  override end(isFinal: boolean, position: number): void {
    this.#partialMatch = ''
    this.#searchedUntil = 0
    this.next.end(isFinal, position)
  }
}
