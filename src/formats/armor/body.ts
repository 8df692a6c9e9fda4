import type { Boundary } from './boundaries.js'
import { findCheckLine } from './check-line.js'
import { DAMAGED_BOUNDARY, type Damage, LOST_BACKSLASHES } from './damage.js'
import { unescapeInPlace, withPlainSlashes, withRealLineEnds } from './escapes.js'
import type { Dialect } from './prose.js'

/** How much of the end of a body is held back until its END boundary has come. A check line has to lie within it. */
export const TAIL_SIZE = 512

/** What the end of a body turns out to hold. */
export interface Tail {
  /** How many characters at its end are no data. */
  cut: number
  checkLine?: string
  damage?: Damage
}

/** The text between the headers of a block and its END boundary. */
export class Body {
  readonly begin: Boundary
  readonly #dialect: Dialect
  readonly #isEscaped: boolean
  /** Whether it has opened with what a shell leaves of `\n`, and has had no whitespace since. */
  #mayLackBackslashes: boolean

  /** @param opening What follows the BEGIN boundary. */
  constructor(begin: Boundary, dialect: Dialect, isEscaped: boolean, opening: string) {
    this.begin = begin
    this.#dialect = dialect
    this.#isEscaped = isEscaped
    this.#mayLackBackslashes = dialect.isBase64 && /^r?n/.test(opening)
  }

  /** The next stretch, ready for a decoder and as long as before. It must not end inside an escape. */
  take(stretch: string): string {
    if (this.#mayLackBackslashes && /\s/.test(stretch)) this.#mayLackBackslashes = false
    return this.#isEscaped ? unescapeInPlace(stretch) : stretch
  }

  /** Looks at the end of `rest`, which is all that has not been taken yet. */
  readTail(rest: string): Tail {
    if (this.#mayLackBackslashes && rest.endsWith('n') && !/\s/.test(rest)) return { cut: 0, damage: LOST_BACKSLASHES }
    const tail = rest.slice(-TAIL_SIZE)
    const text = this.#isEscaped ? withRealLineEnds(tail) : tail
    if (this.#dialect.hasHyphenDigit && /[\r\n]-+$/.test(text)) return { cut: 0, damage: DAMAGED_BOUNDARY }
    const start = this.#dialect.isBase64 && this.begin.style === 'pgp' ? findCheckLine(text) : -1
    if (start < 0) return { cut: 0 }
    const checkLine = text.slice(start).trimEnd()
    return { cut: tail.length - start, checkLine: this.#isEscaped ? withPlainSlashes(checkLine) : checkLine }
  }
}
