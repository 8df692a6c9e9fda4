import { malformed } from '../core/errors.js'

export const LONGEST_LABEL = 256

/** Not tied to the start of a line, so that a block whose line ends were lost, as in an environment variable, is read. */
const BOUNDARY = /-----(BEGIN|END) ([ -~]{0,256}?)-----/g
const LONGEST_BOUNDARY = 272

export function hasBeginLine(text: string): boolean {
  return [...text.matchAll(BOUNDARY)].some((match) => match[1] === 'BEGIN')
}

/** A stretch of what stands between a BEGIN and an END line. */
export interface Body {
  label: string
  text: string
  /** Where `text` starts in the whole text. */
  position: number
  /** Whether the END line comes next. */
  isLast: boolean
}

/** Finds the blocks in PEM text that comes in chunks, and passes over the prose around them. */
export class PemScanner {
  #label: string | undefined
  #hasBlock = false
  /** The end of the text so far, which may be the start of a boundary. */
  #held = ''
  #heldAt = 0;

  *scan(chunk: string, isLast: boolean): Generator<Body, void> {
    const text = this.#held + chunk
    const base = this.#heldAt
    let start = 0
    for (const { 0: line, 1: kind, 2: label, index } of text.matchAll(BOUNDARY)) {
      if (kind === 'END' && label === this.#label) {
        yield { label, text: text.slice(start, index), position: base + start, isLast: true }
      } else if (this.#label !== undefined || kind === 'END') {
        throw this.#misplaced(kind, label, base + index)
      }
      this.#label = kind === 'BEGIN' ? label : undefined
      this.#hasBlock = true
      start = index + line.length
    }
    if (isLast && (this.#label !== undefined || !this.#hasBlock)) {
      const cause = `no ${this.#hasBlock ? 'END' : 'BEGIN'} line in the text that ends`
      throw malformed({ subject: 'PEM', code: 'INVALID_LENGTH', position: base + text.length, cause: cause })
    }
    const stop = Math.max(start, text.length - LONGEST_BOUNDARY)
    this.#held = text.slice(stop)
    this.#heldAt = base + stop
    if (this.#label !== undefined) {
      yield { label: this.#label, text: text.slice(start, stop), position: base + start, isLast: false }
    }
  }

  #misplaced(kind: string, label: string, position: number): Error {
    const open = this.#label
    if (kind === 'BEGIN')
      return malformed({
        subject: 'PEM',
        code: 'INVALID_CHARACTER',
        position: position,
        cause: 'a BEGIN line inside a block',
      })
    if (open === undefined)
      return malformed({
        subject: 'PEM',
        code: 'INVALID_CHARACTER',
        position: position,
        cause: 'an END line with no BEGIN line',
      })
    let same = 0
    while (label[same] === open[same]) same++
    return malformed({
      subject: 'PEM',
      code: 'INVALID_CHARACTER',
      position: position + '-----END '.length + same,
      cause: 'the END label does not match',
    })
  }
}
