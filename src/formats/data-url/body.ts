import { HIGHEST_ASCII, isHighSurrogate, isLowSurrogate, SPACE } from '../../core/basics/characters.js'
import { isByteArray } from '../../core/basics/input.js'
import type { DecodePump } from '../../core/pump/decode-pump.js'
import { SKIPPED } from '../../core/pump/kinds.js'
import { FramingLayer } from '../../helpers/framing-layer.js'
import { pointOf, utf8Byte, utf8Length } from '../../kernels/utf8.js'
import { isDeleted } from './header.js'

const NUMBER_SIGN = 0x23
export const PERCENT_SIGN = 0x25
const REPLACEMENT_CHARACTER = 0xfffd

/** Spaces and controls are data unless they end the URL, so they have to be held. */
const MOST_HELD = 65536

function hexValue(code: number): number {
  return Number.parseInt(String.fromCharCode(code), 16)
}

interface Held {
  code: number
  position: number
}

/**
 * Reads what follows the comma of a data URL, in the pump of a Base64 codec that neither takes nor skips `%` and `#`.
 * It undoes the escapes and drops the fragment. The bytes go on to the codec, or else straight to the output.
 */
export class UrlBody extends FramingLayer {
  readonly #isBase64: boolean
  /** One of three: the start of an escape, a run of spaces and controls, or half a surrogate pair. */
  #held: Held[] = []
  #hasLetRunGo = false
  #isInFragment = false

  constructor(pump: DecodePump, isBase64: boolean) {
    super(pump)
    this.#isBase64 = isBase64
  }

  get #isPassingOn(): boolean {
    return this.#isBase64 && this.#held.length === 0 && !this.#isInFragment
  }

  override kernelEnd(): number {
    return this.#isPassingOn ? super.kernelEnd() : this.pump.at
  }

  override claims(code: number): boolean {
    const isOurs = code === PERCENT_SIGN || code === NUMBER_SIGN || (code <= SPACE && this.kinds[code] !== SKIPPED)
    if (this.#isPassingOn && !isOurs) return super.claims(code)
    if (!this.#isInFragment && !this.#goesOnWith(code)) this.#startWith(code)
    return true
  }

  override end(isFinal: boolean): void {
    if (this.#hasLetRunGo) this.pump.fail('INVALID_LENGTH', 'over 65,536 spaces and controls end the data URL')
    if (this.#held[0]?.code > SPACE) this.#release()
    super.end(isFinal)
  }

  /** Takes the character if it belongs to what is held, or counts for nothing. */
  #goesOnWith(code: number): boolean {
    const first = this.#held[0]
    if (first && isHighSurrogate(first.code)) {
      if (!isLowSurrogate(code)) return false
      this.#held = []
      this.#putUtf8(pointOf(first.code, code))
    } else if (first?.code === PERCENT_SIGN && hexValue(code) >= 0) this.#addToEscape(code)
    else if (isDeleted(code)) return true
    else if (first && first.code <= SPACE && code <= SPACE) this.#addToRun(code)
    else return false
    return true
  }

  #startWith(code: number): void {
    this.#release()
    if (isDeleted(code)) return
    this.#hasLetRunGo = false
    const mayStartPair = isHighSurrogate(code) && !this.#isBase64
    if (code === NUMBER_SIGN) this.#isInFragment = true
    else if (code === PERCENT_SIGN || code <= SPACE || mayStartPair) this.#hold(code)
    else this.#putCharacter(code, this.pump.position)
  }

  #hold(code: number): void {
    this.#held.push({ code, position: this.pump.position })
  }

  #addToEscape(code: number): void {
    const [percent, high] = this.#held
    if (!high) this.#hold(code)
    else {
      this.#held = []
      this.#put(hexValue(high.code) * 16 + hexValue(code), percent.position)
    }
  }

  #addToRun(code: number): void {
    if (this.#held.length === MOST_HELD) {
      // Base64 skips the whole run, or fails at its start.
      if (this.#isBase64) return
      this.#release()
      this.#hasLetRunGo = true
    }
    this.#hold(code)
  }

  /** What was held stands for itself. */
  #release(): void {
    if (this.#held.length === 0) return
    for (const { code, position } of this.#held.splice(0)) this.#putCharacter(code, position)
  }

  #putCharacter(code: number, position: number): void {
    if (this.#isBase64) this.#put(code, position)
    else if (isHighSurrogate(code) || isLowSurrogate(code)) this.#putUtf8(REPLACEMENT_CHARACTER)
    else if (code <= HIGHEST_ASCII || isByteArray(this.pump.source)) this.pump.emit(code)
    else this.#putUtf8(code)
  }

  #putUtf8(point: number): void {
    const length = utf8Length(point)
    for (let i = 0; i < length; i++) this.pump.emit(utf8Byte(point, length, i))
  }

  #put(code: number, position: number): void {
    const { pump } = this
    if (!this.#isBase64) {
      pump.emit(code)
      return
    }
    const { unit, position: current } = pump
    pump.unit = code
    pump.position = position
    if (!super.claims(code)) pump.accept(code)
    pump.unit = unit
    pump.position = current
  }
}
