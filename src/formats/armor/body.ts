import type { Boundary } from './boundaries.js'
import { countCharacters, findCheckLine } from './check-line.js'
import { DAMAGED_BOUNDARY, type Damage, LOST_BACKSLASHES } from './damage.js'
import type { Dialect } from './dialect.js'
import {
  decodeUtf8Spaces,
  opensWithLostEscape,
  unescapeInPlace,
  withPlainSlashes,
  withRealLineEnds,
  withWholeSpaces,
} from './escapes.js'
import { opensWithQuotedHeader } from './headers.js'
import type { Opening } from './opening.js'
import { startOfLastLine, startsLike } from './prefix.js'

/** How much of the end of a body is held back until its END boundary has come. A check line has to lie within it. */
export const TAIL_SIZE = 512

/** What the end of a body turns out to hold. */
export interface Tail {
  /** How many characters at its end are no data. */
  cut: number
  checkLine?: string
  damage?: Damage
  /** The length of the prefix in front of the END boundary, if the block has to be refused for one. */
  prefixLength?: number
}

/** The text between the headers of a block and its END boundary. */
export class Body {
  readonly begin: Boundary
  readonly #dialect: Dialect
  readonly #opening: Opening
  readonly #mayHaveCheckLine: boolean
  /** Whether it has opened with what a shell leaves of `\n`, and has had no whitespace since. */
  #mayLackBackslashes: boolean
  /** The digits and pad characters taken so far, where a check line may follow. */
  #count = 0
  /** Behind a BEGIN line with a lead: the start of the last line that has been taken, once a line has ended. */
  #line: string | undefined

  constructor(begin: Boundary, opening: Opening, dialect: Dialect) {
    this.begin = begin
    this.#dialect = dialect
    this.#opening = opening
    this.#mayHaveCheckLine = dialect.isBase64 && begin.style === 'pgp'
    this.#mayLackBackslashes = dialect.isBase64 && !opening.headers && opensWithLostEscape(opening.glance)
  }

  /** The next stretch, ready for a decoder and as long as before. It must not end inside a pair. */
  take(stretch: string): string {
    if (this.#mayLackBackslashes && /\s/.test(stretch)) this.#mayLackBackslashes = false
    if (this.begin.lead) this.#line = this.#lastLineWith(stretch)
    const text = this.#forDecoder(stretch)
    if (this.#mayHaveCheckLine) this.#count += countCharacters(text)
    return text
  }

  /** Whether the decoder would drop this in front of every line, and leave only the data. */
  drops(prefix: string): boolean {
    const { isGarbage, isBase64 } = this.#dialect
    if (!isGarbage?.(prefix.replace(/\d+/g, '0123456789'))) return false
    return !(isBase64 && opensWithQuotedHeader(this.#opening.glance))
  }

  /** Looks at the end of `rest`, which is all that has not been taken yet. */
  readTail(rest: string): Tail {
    const prefix = this.#prefixAtEnd(rest)
    if (prefix && !this.drops(prefix)) return { cut: 0, prefixLength: prefix.length }
    if (this.#mayLackBackslashes && rest.endsWith('n') && !/\s/.test(rest)) return { cut: 0, damage: LOST_BACKSLASHES }
    if (!this.#dialect.hasHyphenDigit && !this.#mayHaveCheckLine) return { cut: 0 }

    const { isEscaped } = this.#opening
    const tailStart = Math.max(0, rest.length - TAIL_SIZE)
    const written = decodeUtf8Spaces(rest.slice(tailStart, rest.length - prefix.length))
    const tail = isEscaped ? withRealLineEnds(written) : written
    if (this.#dialect.hasHyphenDigit && /[\r\n]-+$/.test(tail)) return { cut: 0, damage: DAMAGED_BOUNDARY }
    const countBefore = (index: number): number =>
      this.#count + countCharacters(this.#forDecoder(rest.slice(0, tailStart + index)))
    const start = this.#mayHaveCheckLine ? findCheckLine(tail, countBefore) : -1
    if (start < 0) return { cut: 0 }
    const checkLine = tail.slice(start).trimEnd()
    return { cut: rest.length - tailStart - start, checkLine: isEscaped ? withPlainSlashes(checkLine) : checkLine }
  }

  #forDecoder(stretch: string): string {
    return withWholeSpaces(this.#opening.isEscaped ? unescapeInPlace(stretch) : stretch)
  }

  /** What stands in front of the END boundary, if the line of the BEGIN boundary starts with the same. */
  #prefixAtEnd(rest: string): string {
    const { lead } = this.begin
    const line = lead && this.#lastLineWith(rest)
    return line && startsLike(lead, line) ? line : ''
  }

  #lastLineWith(stretch: string): string | undefined {
    const start = startOfLastLine(this.#opening.isEscaped ? withRealLineEnds(stretch) : stretch)
    const line = start < 0 ? this.#line?.concat(stretch.slice(0, TAIL_SIZE)) : stretch.slice(start)
    return line?.slice(0, TAIL_SIZE)
  }
}
