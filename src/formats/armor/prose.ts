import { endOfMatch, matchFrom } from '../../core/basics/regexp.js'
import { type Boundary, boundaryAt } from './boundaries.js'
import { type Damage, damageOfLine, isEscapedBeginAt, LONG_NAME, percentDamage } from './damage.js'
import type { Dialect } from './dialect.js'
import { utf8SpaceLength } from './escapes.js'
import { endOfMention } from './mention.js'

/** Where a search has stopped, and what it has found there if that is before its limit. */
export interface Finding {
  at: number
  boundary?: Boundary
  damage?: Damage
}

/** As it stands in text that has a character for each byte. */
export const UTF8_MARK = '\xef\xbb\xbf'

// Each of these matches one character.
const VISIBLE = /\S/g
const LINE_END = /[\r\n]/g
const LINE_END_OR_BOUNDARY = /[\r\n]|-(?=---[- ](?:BEGIN|END))/g

const UUENCODE_BEGIN = /begin-base64(?:-encoded)? [0-7]{1,6} [^\r\n]{0,1024}([^\r\n])?/y
/** A line end or a run of digits, which no sentence has behind a boundary that it mentions. */
const BODY_START = /(?:[ \t]|\xc2?\xa0){0,64}(?:[\r\n]|\\[nr]|[A-Za-z\d+/=]{12})/y

/** How much of a line is looked at for a prefix. */
const REACH = 512

/** Passes over the text outside the blocks, and over comment lines whatever they hold. */
export class Prose {
  readonly #dialect: Dialect
  /** Where it is in its line: before the first visible character, or behind it. */
  #place: 'indent' | 'text' | 'comment' = 'indent'
  /** The start of that line, from its first visible character on. */
  #line = ''

  constructor(dialect: Dialect) {
    this.#dialect = dialect
  }

  /** Finds the next boundary or damage that starts before `limit`. */
  search(text: string, from: number, limit: number): Finding {
    let at = from
    while (at < limit) {
      const index = endOfMatch(this.#pattern(), text, at) - 1
      if (index < 0 || index >= limit) return { at: limit }
      const finding = this.#place === 'indent' ? this.#atLineStart(text, index) : this.#inLine(text, index)
      if (finding.boundary || finding.damage) return finding
      at = finding.at
    }
    return { at }
  }

  #pattern(): RegExp {
    if (this.#place === 'indent') return VISIBLE
    return this.#place === 'comment' ? LINE_END : LINE_END_OR_BOUNDARY
  }

  #atLineStart(text: string, at: number): Finding {
    const spaceLength = utf8SpaceLength(text, at)
    if (spaceLength > 0) return { at: at + spaceLength }
    this.#place = text[at] === '#' ? 'comment' : 'text'
    if (this.#place === 'comment') return { at }
    this.#line = text.slice(at, at + REACH)
    const boundary = boundaryAt(text, at)
    if (boundary) return this.#unlessMentioned(text, boundary)
    const uuencode = this.#dialect.readsUuencode && matchFrom(UUENCODE_BEGIN, text, at)
    if (!uuencode) return { at, damage: damageOfLine(text, at) }
    const [line, excess] = uuencode
    if (excess) return { at, damage: LONG_NAME }
    return { at, boundary: { isBegin: true, style: 'uuencode', label: '', start: at, end: at + line.length, lead: '' } }
  }

  #inLine(text: string, at: number): Finding {
    if (text[at] !== '-') {
      this.#place = 'indent'
      return { at }
    }
    if (this.#dialect.isBase64 && isEscapedBeginAt(text, at)) return { at, damage: percentDamage() }
    const boundary = boundaryAt(text, at)
    const isMention = boundary?.style === 'ssh2' && !(boundary.isBegin && matchFrom(BODY_START, text, boundary.end))
    if (!boundary || isMention) return { at: at + 1 }
    const [lead] = this.#line.split(/----[- ]BEGIN /, 1)
    return this.#unlessMentioned(text, { ...boundary, lead })
  }

  #unlessMentioned(text: string, boundary: Boundary): Finding {
    const end = boundary.isBegin && this.#dialect.isBase64 ? endOfMention(text, boundary.end) : undefined
    return end === undefined ? { at: boundary.start, boundary } : { at: end }
  }
}

/** Whether the text holds a boundary or the remains of one, outside its comments. */
export function hasArmor(text: string, dialect: Dialect): boolean {
  const { boundary, damage } = new Prose(dialect).search(text, 0, text.length)
  return boundary !== undefined || damage !== undefined
}
