import { backend } from '../core/basics/backend.js'
import { EQUALS_SIGN, SPACE, TAB } from '../core/basics/characters.js'
import { isByteArray, type TextInput } from '../core/basics/input.js'
import { PADDING } from '../core/pump/kinds.js'
import { PERCENT_SIGN } from '../formats/data-url/body.js'
import { FramingLayer } from '../helpers/framing-layer.js'

/** The blanks, and what starts an escaped one in a data URL. */
const STOPS = [SPACE, TAB, PERCENT_SIGN]

function indexOfUnit(text: TextInput, code: number, start: number): number {
  if (typeof text === 'string') return text.indexOf(String.fromCharCode(code), start)
  const { findByte } = backend()
  return findByte && isByteArray(text) ? findByte(text, code, start) : text.indexOf(code, start)
}

/**
 * Every letter is a digit of Base64, so `Sent from my phone` would pass for a joined message. Behind a padded message,
 * this refuses blanks between two digits of one line.
 */
export class FooterWatch extends FramingLayer {
  #isBehindPadding = false
  #isBehindDigit = false
  /** Where the blanks behind the last digit start. */
  #blanksAt: number | undefined
  /** For each of the stops, the position up to which the text is known to hold none. */
  readonly #clearUntil = STOPS.map(() => 0)

  override claims(code: number): boolean {
    if (this.#isBehindPadding) this.#watch(code)
    else this.#isBehindPadding = code === EQUALS_SIGN && this.kinds[code] === PADDING
    return super.claims(code)
  }

  /** It has to see the character before each blank, and so the last one of a chunk too. */
  override kernelEnd(): number {
    if (!this.#isBehindPadding) return super.kernelEnd()
    const { source, at, end, position } = this.pump
    if (this.#blanksAt !== undefined) return at
    let stop = super.kernelEnd()
    for (let i = 0; i < STOPS.length; i++) {
      if (this.#clearUntil[i] <= position) {
        const index = indexOfUnit(source, STOPS[i], at)
        this.#clearUntil[i] = position + (index < 0 ? end : index) - at
      }
      stop = Math.min(stop, at + this.#clearUntil[i] - position - 1)
    }
    return Math.max(at, stop)
  }

  #watch(code: number): void {
    if (code === SPACE || code === TAB) {
      if (this.#isBehindDigit) this.#blanksAt ??= this.pump.position
      return
    }
    this.#isBehindDigit = !this.kinds[code]
    if (this.#isBehindDigit && this.#blanksAt !== undefined) {
      const hint = 'this looks like a footer: remove it'
      this.pump.fail('INVALID_CHARACTER', 'words follow a padded message', this.#blanksAt, hint)
    }
    this.#blanksAt = undefined
  }
}
