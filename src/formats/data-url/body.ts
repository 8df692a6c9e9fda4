import { HIGHEST_ASCII, isHighSurrogate, isLowSurrogate, SPACE } from '../../core/basics/characters.js'
import { kindsOf, SKIPPED } from '../../core/pump/kinds.js'
import { type Reader, WAITING, WATCHING, type Watch, type Watched, Watcher } from '../../core/pump/watcher.js'
import { pointOf, utf8Byte, utf8Length } from '../../kernels/utf8.js'
import { isDeleted } from './header.js'

export const NUMBER_SIGN = 0x23
export const PERCENT_SIGN = 0x25
const REPLACEMENT_CHARACTER = 0xfffd

/** Spaces and controls are data unless they end the URL, so they have to be held. */
const MOST_HELD = 65536

const DIGIT_ZERO = 0x30
const LETTER_A = 0x61
const LOWER_CASE = 0x20

/** The value of a hexadecimal digit, or -1. */
export function hexValue(code: number): number {
  const digit = code - DIGIT_ZERO
  if (digit >= 0 && digit < 10) return digit
  const letter = (code | LOWER_CASE) - LETTER_A
  return letter >= 0 && letter < 6 ? 10 + letter : -1
}

interface Held {
  code: number
  position: number
}

/**
 * Reads what follows the comma of a data URL: it undoes the escapes and drops the fragment. It stands in front of a Base64
 * codec that neither takes nor skips `%` and `#`, or else in front of `plainBody()`.
 */
export function watchUrlBody(isBase64: boolean): Watch {
  return (next, pump) => new UrlBodyWatcher(next, pump, isBase64)
}

class UrlBodyWatcher extends Watcher {
  readonly #isBase64: boolean
  readonly #kinds: Uint8Array
  /** One of three: the start of an escape, a run of spaces and controls, or half a surrogate pair. */
  #held: Held[] = []
  #hasLetRunGo = false
  #isInFragment = false

  constructor(next: Reader, pump: Watched, isBase64: boolean) {
    super(next, pump)
    this.#isBase64 = isBase64
    this.#kinds = kindsOf(pump.config)
  }

  get #isWaiting(): boolean {
    return this.#held.length > 0 || this.#isInFragment
  }

  override get attention(): number {
    return this.#isWaiting ? WAITING : Math.max(WATCHING, this.next.attention)
  }

  override see(code: number, position: number): void {
    const isOurs = code === PERCENT_SIGN || code === NUMBER_SIGN || (code <= SPACE && this.#kinds[code] !== SKIPPED)
    if (this.#isBase64 && !this.#isWaiting && !isOurs) this.next.see(code, position)
    else if (!this.#isInFragment && !this.#goesOnWith(code, position)) this.#startWith(code, position)
  }

  override end(isFinal: boolean, position: number): void {
    if (this.#hasLetRunGo)
      this.pump.fail('INVALID_LENGTH', 'over 65,536 spaces and controls end the data URL', position)
    if (this.#held[0]?.code > SPACE) this.#release()
    this.next.end(isFinal, position)
  }

  /** Takes the character if it belongs to what is held, or counts for nothing. */
  #goesOnWith(code: number, position: number): boolean {
    if (this.#held.length === 0) return false
    const [first] = this.#held
    if (isHighSurrogate(first.code)) {
      if (!isLowSurrogate(code)) return false
      this.#held = []
      this.#putUtf8(pointOf(first.code, code), first.position)
    } else if (first.code === PERCENT_SIGN && hexValue(code) >= 0) this.#addToEscape(code, position)
    else if (isDeleted(code)) return true
    else if (first.code <= SPACE && code <= SPACE) this.#addToRun(code, position)
    else return false
    return true
  }

  #startWith(code: number, position: number): void {
    this.#release()
    if (isDeleted(code)) return
    this.#hasLetRunGo = false
    const mayStartPair = isHighSurrogate(code) && !this.#isBase64
    if (code === NUMBER_SIGN) this.#isInFragment = true
    else if (code === PERCENT_SIGN || code <= SPACE || mayStartPair) this.#held.push({ code, position })
    else this.#putCharacter(code, position)
  }

  #addToEscape(code: number, position: number): void {
    const held = this.#held
    if (held.length === 1) held.push({ code, position })
    else {
      this.#held = []
      this.next.see(hexValue(held[1].code) * 16 + hexValue(code), held[0].position)
    }
  }

  #addToRun(code: number, position: number): void {
    if (this.#held.length === MOST_HELD) {
      // Base64 skips the whole run, or fails at its start.
      if (this.#isBase64) return
      this.#release()
      this.#hasLetRunGo = true
    }
    this.#held.push({ code, position })
  }

  /** What was held stands for itself. */
  #release(): void {
    if (this.#held.length === 0) return
    for (const { code, position } of this.#held.splice(0)) this.#putCharacter(code, position)
  }

  #putCharacter(code: number, position: number): void {
    if (this.#isBase64 || code <= HIGHEST_ASCII) this.next.see(code, position)
    else if (isHighSurrogate(code) || isLowSurrogate(code)) this.#putUtf8(REPLACEMENT_CHARACTER, position)
    else if (this.pump.isReadingBytes) this.next.see(code, position)
    else this.#putUtf8(code, position)
  }

  #putUtf8(point: number, position: number): void {
    const length = utf8Length(point)
    for (let i = 0; i < length; i++) this.next.see(utf8Byte(point, length, i), position)
  }
}
