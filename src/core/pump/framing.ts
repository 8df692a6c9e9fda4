import { BYTE_ORDER_MARK, HIGHEST_ASCII } from '../basics/characters.js'
import { isByteArray, unitAt } from '../basics/input.js'
import type { MalformedCode } from '../errors.js'
import type { Settings } from '../options.js'
import { HINTS, hintFor, type Stop } from './hints.js'
import { kindsOf, SKIPPED } from './kinds.js'
import { AT_END } from './pump.js'

/** What a framing needs of its pump. */
export interface FramedPump extends Stop {
  readonly config: Settings
  readonly end: number
  fail(code: MalformedCode, cause?: string, position?: number, hint?: string): never
}

/** A codec that takes hyphens and skips spaces would decode these to garbage. Each has the hint for its kind of file. */
const OPENINGS: [opening: string, hint: string][] = [
  ['-----BEGIN ', HINTS.pem],
  ['---- BEGIN ', HINTS.pem],
  ['begin-base64 ', HINTS.uuencode],
]

const UTF8_MARK = [0xef, 0xbb, 0xbf]

/**
 * Knows what may stand around encoded text, so that it never becomes data. Every decoder has this one, which passes over
 * a byte order mark and refuses text that opens like a key file. A format with more to watch for extends it.
 */
export class Framing<P extends FramedPump = FramedPump> {
  protected readonly pump: P
  protected readonly kinds: Uint8Array
  /** Whether a byte order mark at the very start is passed over. */
  skipsMark: boolean
  /** Hints that only this format has, by the character that stopped it. */
  ownHints: Record<string, string> = {}
  readonly #openings: typeof OPENINGS
  #isPastOpening = false
  /** How the text has opened, while that may still become one of the openings. */
  #opening = ''
  /** How many bytes of a UTF-8 byte order mark have been read, while it is incomplete. */
  #markBytes = 0

  constructor(pump: P) {
    const { isLenient, lineBreakInterval, lineSeparator } = pump.config
    const mayWriteSpaces = isLenient === null || (lineBreakInterval > 0 && lineSeparator.includes(' '))
    this.pump = pump
    this.kinds = kindsOf(pump.config)
    this.skipsMark = isLenient === true
    // Whatever an encoder writes has to decode.
    this.#openings = mayWriteSpaces ? [] : OPENINGS
  }

  /** Sees the next character that no kernel took, and returns whether it is framing, which the pump passes over. */
  claims(code: number): boolean {
    return !this.#isPastOpening && this.#claimsAtOpening(code)
  }

  /** Whether it is in the middle of something that may be framing. */
  get isWaiting(): boolean {
    return !this.#isPastOpening && (this.#opening !== '' || this.#markBytes > 0)
  }

  /** How far into the pump's source a kernel may go without taking framing for data. */
  kernelEnd(): number {
    const { source, at, end } = this.pump
    if (!this.#isPastOpening && !this.isWaiting) {
      const code = unitAt(source, at)
      const mayOpen = this.#openings.some(([opening]) => opening.charCodeAt(0) === code)
      this.#isPastOpening = !mayOpen && code <= HIGHEST_ASCII && !this.kinds[code]
    }
    return this.#isPastOpening ? end : at
  }

  /** Sees the end of a message. After a final one it is as good as new. */
  end(isFinal: boolean): void {
    if (this.#markBytes > 0) this.#claimsMark(AT_END)
    if (!isFinal) return
    this.#isPastOpening = false
    this.#opening = ''
  }

  /** Advice on the character that the decoder has just refused. */
  hint(): string | undefined {
    return this.ownHints[String.fromCharCode(this.pump.unit)] ?? hintFor(this.pump)
  }

  /** Refuses the `length` characters that end with the current one. */
  protected refuse(length: number, hint?: string): never {
    return this.pump.fail('INVALID_CHARACTER', 'a boundary line', this.pump.position + 1 - length, hint)
  }

  #claimsAtOpening(code: number): boolean {
    if (this.#claimsMark(code)) return true
    const soFar = this.#opening + String.fromCharCode(code)
    const [opening, hint] = this.#openings.find(([each]) => each.startsWith(soFar)) ?? []
    if (soFar === opening) this.refuse(soFar.length, hint)
    if (opening) this.#opening = soFar
    else if (this.#opening !== '' || this.kinds[code] !== SKIPPED) this.#isPastOpening = true
    return false
  }

  #claimsMark(code: number): boolean {
    const { pump } = this
    const read = this.#markBytes
    if (pump.position !== read || !this.skipsMark || (read === 0 && this.kinds[code])) return false
    if (code === UTF8_MARK[read] && isByteArray(pump.source)) {
      this.#markBytes = (read + 1) % UTF8_MARK.length
      return true
    }
    if (read > 0) pump.fail('INVALID_CHARACTER', 'a broken byte order mark', 0)
    return code === BYTE_ORDER_MARK
  }
}
