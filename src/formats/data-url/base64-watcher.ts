import { SPACE } from '../../core/basics/characters.js'
import { characterClassesOf, SKIPPED } from '../../core/pump/character-classes.js'
import { type FilterFactory, InputFilter, SEE_EVERYTHING, SEE_SLOW_PATH } from '../../core/pump/input-filter.js'
import { ESCAPE_LENGTH, hexValue, isDeleted, NUMBER_SIGN, PERCENT_SIGN } from './unescape.js'

/** Of a longer run of spaces and controls, Base64 skips all, or fails at the start. */
const MOST_HELD = 65536

/**
 * Undoes the escapes of a data URL and drops its fragment, a character at a time, so that an error has its position in the
 * URL. It stands in front of a Base64 codec that neither takes nor skips `%` and `#`.
 */
export const watchBase64Body: FilterFactory = (next, pump) => new Base64BodyWatcher(next, pump)

export class Base64BodyWatcher extends InputFilter {
  readonly #classes = characterClassesOf(this.pump.config)
  /** The start of an escape, or a run of spaces and controls, which count for nothing if they end the URL. */
  #held: { code: number; position: number }[] = []
  #isInFragment = false

  override get mode(): number {
    return this.#held.length > 0 || this.#isInFragment ? SEE_EVERYTHING : Math.max(SEE_SLOW_PATH, this.next.mode)
  }

  override write(code: number, position: number): void {
    if (this.#isInFragment) return
    if (this.#held.length === 0 && this.#classes[code] === SKIPPED) this.next.write(code, position)
    else if (!isDeleted(code) && !this.#goesOnWith(code, position)) this.#startWith(code, position)
  }

  override end(isFinal: boolean, position: number): void {
    if (this.#held[0]?.code === PERCENT_SIGN) this.#release()
    this.next.end(isFinal, position)
  }

  /** Takes the character if it belongs to what is held. */
  #goesOnWith(code: number, position: number): boolean {
    const held = this.#held
    if (held.length === 0) return false
    const isEscape = held[0].code === PERCENT_SIGN
    if (isEscape ? hexValue(code) < 0 : code > SPACE) return false
    if (held.length < MOST_HELD) held.push({ code, position })
    if (isEscape && held.length === ESCAPE_LENGTH) {
      this.#held = []
      this.next.write(hexValue(held[1].code) * 16 + hexValue(code), held[0].position)
    }
    return true
  }

  #startWith(code: number, position: number): void {
    if (this.#held.length > 0) this.#release()
    if (code === NUMBER_SIGN) this.#isInFragment = true
    else if (code === PERCENT_SIGN || code <= SPACE) this.#held.push({ code, position })
    else this.next.write(code, position)
  }

  /** What was held stands for itself. */
  #release(): void {
    for (const { code, position } of this.#held.splice(0)) this.next.write(code, position)
  }
}
