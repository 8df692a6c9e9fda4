import { backend } from '../../core/basics/backend.js'
import { EQUALS_SIGN, SPACE, TAB } from '../../core/basics/characters.js'
import { isByteArray, type TextInput } from '../../core/basics/input.js'
import { characterClassesOf, PADDING } from '../../core/pump/character-classes.js'
import { InputFilter, SEE_EVERYTHING, SEE_SLOW_PATH } from '../../core/pump/input-filter.js'
import type { Cursor } from '../../core/pump/kernel.js'
import { PERCENT_SIGN } from '../../formats/data-url/unescape.js'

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
export class FooterWatcher extends InputFilter {
  readonly #classes = characterClassesOf(this.pump.config)
  #isBehindPadding = false
  #isBehindDigit = false
  /** Where the blanks behind the last digit start. */
  #blanksAt: number | undefined
  /** For each of the stops, the position up to which the text is known to hold none. */
  readonly #clearUntil = STOPS.map(() => 0)

  override get mode(): number {
    return this.#blanksAt === undefined ? Math.max(SEE_SLOW_PATH, this.next.mode) : SEE_EVERYTHING
  }

  override write(code: number, position: number): void {
    if (this.#isBehindPadding) this.#watch(code, position)
    else this.#isBehindPadding = code === EQUALS_SIGN && this.#classes[code] === PADDING
    this.next.write(code, position)
  }

  /** It has to see the character before each blank, and so the last one of a chunk too. */
  override fastPathLimit(cursor: Readonly<Cursor>, position: number): number {
    const { source, offset, end } = cursor
    let stop = this.next.fastPathLimit(cursor, position)
    if (!this.#isBehindPadding) return stop
    for (let i = 0; i < STOPS.length; i++) {
      if (this.#clearUntil[i] <= position) {
        const index = indexOfUnit(source, STOPS[i], offset)
        this.#clearUntil[i] = position + (index < 0 ? end : index) - offset
      }
      stop = Math.min(stop, offset + this.#clearUntil[i] - position - 1)
    }
    return Math.max(offset, stop)
  }

  #watch(code: number, position: number): void {
    if (code === SPACE || code === TAB) {
      if (this.#isBehindDigit) this.#blanksAt ??= position
      return
    }
    this.#isBehindDigit = !this.#classes[code]
    if (this.#isBehindDigit && this.#blanksAt !== undefined) {
      const hint = 'this looks like a footer: remove it'
      this.pump.fail('INVALID_CHARACTER', 'words follow a padded message', this.#blanksAt, hint)
    }
    this.#blanksAt = undefined
  }
}
