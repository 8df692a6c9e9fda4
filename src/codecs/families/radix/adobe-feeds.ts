// Ascii85 between `<~` and `~>`.
import { INTERNALS } from '../../../core/basics/version.js'
import type { Cursor } from '../../../core/pump/kernel.js'
import { RadixDecoder, RadixEncoder, TILDE } from './feeds.js'

const OPEN = 0x3c
const CLOSE = 0x3e

export class AdobeEncoder extends RadixEncoder {
  #isOpen = false
  #wasFlushed = false

  protected override run(cursor: Cursor<Uint8Array>): void {
    if (this.#isOpen) super.run(cursor)
  }

  protected override onByte(byte: number): void {
    this.#open()
    super.onByte(byte)
  }

  protected override onEnd(isFinal: boolean): void {
    if (this.#isOpen || !this.#wasFlushed) {
      this.#open()
      super.onEnd(isFinal)
      // PDF readers refuse a line break inside this marker.
      this[INTERNALS].emitPair(TILDE, CLOSE)
    }
    this.#isOpen = false
    this.#wasFlushed = !isFinal
  }

  #open(): void {
    if (this.#isOpen) return
    this.#isOpen = true
    this.emit(OPEN)
    this.emit(TILDE)
  }
}

export class AdobeDecoder extends RadixDecoder {
  /** `<` is also a digit, so in the state `angle` it waits for the next character. */
  #state: 'start' | 'angle' | 'body' | 'tilde' | 'closed' = 'start'
  #angleAt = 0
  #wasOpened = false
  #wasFlushed = false

  protected override run(cursor: Cursor): void {
    if (this.#state === 'body') super.run(cursor)
  }

  protected override onChar(code: number): void {
    const state = this.#state
    if (state === 'closed') this.fail('INVALID_CHARACTER', 'text goes on after ~>')
    if (state === 'tilde' && code !== CLOSE) this.fail('INVALID_CHARACTER', "no '>' follows '~'")
    this.#state = 'body'
    if (state === 'tilde') this.#state = 'closed'
    else if (state === 'angle' && code === TILDE) this.#wasOpened = true
    else if (state === 'start' && code === OPEN) {
      this.#state = 'angle'
      this.#angleAt = this.position
    } else {
      if (state === 'angle') this.takeDigit(OPEN, this.#angleAt)
      if (code === TILDE) this.#state = 'tilde'
      else super.onChar(code)
    }
  }

  protected override onEnd(isFinal: boolean): void {
    const state = this.#state
    const isFramed = this.#wasOpened && state === 'closed'
    const isCut = state === 'angle' || state === 'tilde' || (this.#wasOpened && !isFramed)
    const needsFrame = !this.config.isLenient && !(state === 'start' && this.#wasFlushed)
    if (isCut || (needsFrame && !isFramed)) this.fail('INVALID_LENGTH', 'a marker is missing from the text that ends')
    super.onEnd(isFinal)
    this.#state = 'start'
    this.#wasOpened = false
    this.#wasFlushed = !isFinal
  }
}
