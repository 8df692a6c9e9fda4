import { matchFrom } from '../../core/basics/regexp.js'
import { type ErrorDetails, type MalformedCode, malformedError } from '../../core/errors.js'
import { Body, TAIL_SIZE } from './body.js'
import { type Boundary, findBoundary, findUuencodeEnd, LONGEST_BOUNDARY, type Style } from './boundaries.js'
import { type Damage, PREFIXED_LINES } from './damage.js'
import type { Dialect } from './dialect.js'
import { betweenPairs } from './escapes.js'
import { type Header, LONGEST_HEADERS } from './headers.js'
import { isLongOpening, readOpening } from './opening.js'
import { escapedBlockLead, isInPrefixedLine, MOST_COMPARED } from './prefix.js'
import { Prose } from './prose.js'

/** A block is a `begin`, stretches of `body` that follow each other from `position` on, and an `end`. */
export type ArmorEvent =
  /** `lead` is what stands in front of the boundary, and would do harm in front of every line. */
  | {
      kind: 'begin'
      label: string
      style: Style
      headers: Header[] | undefined
      position: number
      lead: string
      isEscaped: boolean
    }
  | { kind: 'body'; text: string }
  | { kind: 'end'; checkLine: string | undefined }
  /** The text must be refused, although the scanner can go on. */
  | { kind: 'damage'; fault: ErrorDetails }

type State =
  | { name: 'prose' }
  | { name: 'opening'; begin: Boundary; textBefore: string }
  | { name: 'signed text'; isEscaped: boolean; isPrefixed: boolean }
  | { name: 'body'; body: Body }

/** Nothing is judged before this much text has followed it, so that it does not matter where chunks are cut. */
const LOOKAHEAD = 2048

const SIGNATURE = '-----BEGIN PGP SIGNATURE-----'
const SIGNATURE_LINE = /[\r\n]-----BEGIN PGP SIGNATURE-----/g
const ESCAPED_SIGNATURE_LINE = /(?:[\r\n]|\\[nr])-----BEGIN PGP SIGNATURE-----/g

/** Finds the blocks in armored text that comes in chunks, in constant memory. */
export class ArmorScanner {
  readonly #dialect: Dialect
  readonly #listen: (event: ArmorEvent) => void
  readonly #prose: Prose
  #state: State = { name: 'prose' }
  #hasBlock = false
  /** What was left of earlier chunks, and this one. */
  #text = ''
  /** Where `#text` starts in the whole text. */
  #offset: number
  #at = 0
  #isLast = false

  constructor(dialect: Dialect, listen: (event: ArmorEvent) => void, offset = 0) {
    this.#dialect = dialect
    this.#listen = listen
    this.#prose = new Prose(dialect)
    this.#offset = offset
  }

  /** How far it has come. No later event or error lies before this. */
  get position(): number {
    return this.#offset + this.#at
  }

  scan(chunk: string, isLast: boolean): void {
    // The text before the next boundary is kept, since it may be a line prefix.
    const dropped = Math.max(0, this.#at - MOST_COMPARED)
    this.#offset += dropped
    this.#text = this.#text.slice(dropped) + chunk
    this.#at -= dropped
    this.#isLast = isLast
    // Each step returns whether there is more to do with the text at hand.
    for (let goesOn = true; goesOn && this.#has(LOOKAHEAD); ) {
      const state = this.#state
      if (state.name === 'prose') goesOn = this.#readProse()
      else if (state.name === 'opening') goesOn = this.#readOpening(state.begin, state.textBefore)
      else if (state.name === 'body') goesOn = this.#readBody(state.body)
      else goesOn = this.#readSignedText(state.isEscaped, state.isPrefixed)
    }
  }

  #has(count: number): boolean {
    return this.#isLast || this.#text.length - this.#at > count
  }

  /** What starts before this index can be judged. */
  get #limit(): number {
    return this.#text.length - (this.#isLast ? 0 : LOOKAHEAD)
  }

  #readProse(): boolean {
    const { at, boundary, damage } = this.#prose.search(this.#text, this.#at, this.#limit)
    this.#at = at
    if (boundary) {
      if (!boundary.isBegin) throw this.#error('INVALID_CHARACTER', at, 'an END line with no BEGIN line')
      this.#at = boundary.end
      const textBefore = this.#text.slice(Math.max(0, at - MOST_COMPARED), at)
      this.#state = { name: 'opening', begin: boundary, textBefore }
    } else if (damage) {
      this.#report(at, damage)
      this.#at++
    } else if (this.#isLast && !this.#hasBlock) throw this.#missing('BEGIN line')
    return boundary !== undefined || damage !== undefined
  }

  #readOpening(begin: Boundary, textBefore: string): boolean {
    const text = this.#text
    const at = this.#at
    if (!this.#has(LONGEST_HEADERS + LOOKAHEAD) && isLongOpening(text, at, begin, this.#dialect)) return false
    const opening = readOpening(text, at, begin, this.#dialect)
    const { isEscaped, headers, bodyStart, glance, damage } = opening
    if (isEscaped) begin.lead = escapedBlockLead(begin.lead, textBefore, glance)
    if (opening.isSignedText) {
      this.#state = { name: 'signed text', isEscaped, isPrefixed: isInPrefixedLine(begin.lead, glance, 0) }
      return true
    }
    this.#hasBlock = true
    this.#at = bodyStart
    const body = new Body(begin, opening, this.#dialect)
    this.#state = { name: 'body', body }
    const lead = body.drops(begin.lead) ? '' : begin.lead
    this.#listen({
      kind: 'begin',
      label: begin.label,
      style: begin.style,
      headers,
      position: this.position,
      lead,
      isEscaped,
    })
    if (damage) this.#report(bodyStart, damage)
    return true
  }

  #readSignedText(isEscaped: boolean, isPrefixed: boolean): boolean {
    const match = matchFrom(isEscaped ? ESCAPED_SIGNATURE_LINE : SIGNATURE_LINE, this.#text, this.#at)
    if (match) {
      this.#at = match.index + match[0].length - SIGNATURE.length
      this.#state = { name: 'prose' }
    } else if (this.#isLast) throw this.#missing('signature', isPrefixed ? PREFIXED_LINES.hint : undefined)
    else this.#at = this.#limit
    return match !== null
  }

  #readBody(body: Body): boolean {
    const text = this.#text
    const isUuencode = body.begin.style === 'uuencode'
    const boundary = isUuencode ? findUuencodeEnd(text, this.#at) : findBoundary(text, this.#at)
    if (!this.#isLast && (!boundary || boundary.start + LONGEST_BOUNDARY > text.length)) {
      this.#takeBody(body, this.#limit)
      return false
    }
    const end = boundary?.start ?? text.length
    const { cut, checkLine, damage, prefixLength } = body.readTail(text.slice(this.#at, end))
    const isSound = boundary && !boundary.isBegin && boundary.label === body.begin.label && !damage
    // Faults come in the order of the text. But that of the end says more than a decoder would of the tail.
    if (!isSound) this.#takeBody(body, end - TAIL_SIZE)
    if (!boundary) throw this.#missing(isUuencode ? '==== line' : 'END line')
    this.#checkEnd(body.begin, boundary)
    if (damage) this.#report(end - 1, damage)
    this.#listen({ kind: 'body', text: body.take(text.slice(this.#at, end - cut)) })
    // A character of the prefix that the decoder refuses is the better place to point at.
    if (prefixLength) this.#report(end - prefixLength, PREFIXED_LINES)
    this.#listen({ kind: 'end', checkLine })
    this.#at = boundary.end
    this.#state = { name: 'prose' }
    return true
  }

  /** Hands on the body up to `end`, but for what may be half of a pair. */
  #takeBody(body: Body, end: number): void {
    const start = this.#at
    const stop = betweenPairs(this.#text, end)
    if (stop <= start) return
    this.#listen({ kind: 'body', text: body.take(this.#text.slice(start, stop)) })
    this.#at = stop
  }

  #checkEnd(begin: Boundary, { isBegin, label, start }: Boundary): void {
    if (isBegin) throw this.#error('INVALID_CHARACTER', start, 'a BEGIN line inside a block')
    if (label === begin.label) return
    let same = 0
    while (label[same] === begin.label[same]) same++
    throw this.#error('INVALID_CHARACTER', start + '-----END '.length + same, 'the END label does not match')
  }

  #faultAt(code: MalformedCode, index: number, reason: string, hint?: string): ErrorDetails {
    return { subject: 'PEM', code, position: this.#offset + index, reason, hint }
  }

  #report(index: number, { reason, hint }: Damage): void {
    this.#listen({ kind: 'damage', fault: this.#faultAt('INVALID_CHARACTER', index, reason, hint) })
  }

  #error(code: MalformedCode, index: number, reason: string): Error {
    return malformedError(this.#faultAt(code, index, reason))
  }

  #missing(what: string, hint?: string): Error {
    return malformedError(this.#faultAt('INVALID_LENGTH', this.#text.length, `no ${what} in the text that ends`, hint))
  }
}
