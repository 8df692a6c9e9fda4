import { BYTE_ORDER_MARK, HIGHEST_ASCII, HYPHEN } from '../basics/characters.js'
import { unitAt } from '../basics/input.js'
import { HINTS } from './hints.js'
import type { Cursor } from './kernel.js'
import { kindsOf, SKIPPED } from './kinds.js'
import { type Reader, WAITING, WATCHING, type Watched, Watcher } from './watcher.js'

/** A codec that takes hyphens and skips spaces would decode these to garbage. Each has the hint for its kind of file. */
const OPENINGS: [opening: string, hint: string][] = [
  ['-----BEGIN ', HINTS.pem],
  ['---- BEGIN ', HINTS.pem],
  ['begin-base64 ', HINTS.uuencode],
]

export function mayOpen(code: number): boolean {
  return code === HYPHEN || code === LETTER_B
}

const LETTER_B = 0x62
const UTF8_MARK = [0xef, 0xbb, 0xbf]

/** Every decoder has this watcher. It passes over a byte order mark, and refuses text that opens like a key file. */
export class OpeningWatcher extends Watcher {
  readonly #kinds: Uint8Array
  readonly #skipsMark: boolean
  readonly #openings: typeof OPENINGS
  #isPast = false
  /** How the text has opened, while that may still become one of the openings. */
  #opening = ''
  /** How many bytes of a UTF-8 byte order mark have been read, while it is incomplete. */
  #markBytes = 0

  constructor(next: Reader, pump: Watched, skipsMark = true) {
    super(next, pump)
    const { isLenient, lineBreakInterval, lineSeparator } = pump.config
    const mayWriteSpaces = isLenient === null || (lineBreakInterval > 0 && lineSeparator.includes(' '))
    this.#kinds = kindsOf(pump.config)
    this.#skipsMark = skipsMark && isLenient === true
    // Whatever an encoder writes has to decode.
    this.#openings = mayWriteSpaces ? [] : OPENINGS
  }

  override get attention(): number {
    const { attention } = this.next
    if (this.#isPast) return attention
    return this.#opening !== '' || this.#markBytes > 0 ? WAITING : Math.max(WATCHING, attention)
  }

  override see(code: number, position: number): void {
    if (!this.#isPast) {
      if (this.#isMark(code, position)) return
      this.#watch(code, position)
    }
    this.next.see(code, position)
  }

  override plainEnd(cursor: Readonly<Cursor>, position: number): number {
    if (!this.#isPast) {
      const { source, end } = cursor
      let first = cursor.at
      while (first < end - 1 && this.#isPassedOver(unitAt(source, first))) first++
      const code = unitAt(source, first)
      if (mayOpen(code) || code > HIGHEST_ASCII || this.#kinds[code]) return cursor.at
      this.#isPast = true
    }
    return this.next.plainEnd(cursor, position)
  }

  override end(isFinal: boolean, position: number): void {
    if (this.#markBytes > 0) this.#refuseMark()
    if (isFinal) {
      this.#isPast = false
      this.#opening = ''
    }
    this.next.end(isFinal, position)
  }

  #watch(code: number, position: number): void {
    if (this.#opening === '' && this.#isPassedOver(code)) return
    const soFar = this.#opening + String.fromCharCode(code)
    const [opening, hint] = this.#openings.find(([each]) => each.startsWith(soFar)) ?? []
    if (soFar === opening) this.pump.fail('INVALID_CHARACTER', 'a boundary line', position + 1 - soFar.length, hint)
    if (opening) this.#opening = soFar
    else this.#isPast = true
  }

  #isPassedOver(code: number): boolean {
    return this.#kinds[code] === SKIPPED && !mayOpen(code)
  }

  #isMark(code: number, position: number): boolean {
    const read = this.#markBytes
    if (position !== read || !this.#skipsMark || (read === 0 && this.#kinds[code])) return false
    if (code === UTF8_MARK[read] && this.pump.isReadingBytes) {
      this.#markBytes = (read + 1) % UTF8_MARK.length
      return true
    }
    if (read > 0) this.#refuseMark()
    return code === BYTE_ORDER_MARK
  }

  #refuseMark(): never {
    return this.pump.fail('INVALID_CHARACTER', 'a broken byte order mark', 0)
  }
}
