import { HIGHEST_BYTE, isLineEnd } from '../basics/characters.js'
import { type TextInput, unitAt } from '../basics/input.js'
import { paddedGroup, type Settings } from '../options.js'
import { Framing } from './framing.js'
import { kindsOf, PADDING, REFUSED } from './kinds.js'
import { AT_END, discard, Pump } from './pump.js'

/** The pump of a decoder: it deals with skipped characters and padding before the format sees a character. */
export class DecodePump extends Pump {
  source: TextInput = ''
  /** The one hook for whatever stands around the data. It sees each character first, and limits the kernel. */
  framing: Framing
  /** How many pad characters this message has had. */
  #pads = 0
  #hasLineEndAfterPad = false
  readonly #kinds: Uint8Array
  /** The framing of every decoder. Any other may have to see the characters that the format would refuse. */
  readonly #commonFraming: Framing

  constructor(config: Settings) {
    super(config)
    this.#kinds = kindsOf(config)
    this.#commonFraming = new Framing(this)
    this.framing = this.#commonFraming
  }

  step(code: number): boolean {
    this.unit = code
    const isData = !this.framing.claims(code) && this.accept(code)
    this.position++
    return isData
  }

  /** Takes a character that is no framing, and returns whether the format got it. */
  accept(code: number): boolean {
    const kind = code < this.#kinds.length ? this.#kinds[code] : 0
    if (kind !== 0) {
      this.#passOver(code, kind)
      return false
    }
    if (this.#pads > 0) this.#afterPadding(code)
    this.feed.onChar(code)
    this.lastAt = this.position
    if (++this.inGroup === this.padTo) this.inGroup = 0
    return true
  }

  protected runFeed(): void {
    const { source, end, spill, kernel } = this
    if (!kernel && this.at < end && this.framing === this.#commonFraming) this.#feedPlainRun(this.kernelEnd())
    while (this.at < end && spill.length === 0) {
      if (this.step(unitAt(source, this.at++))) return
    }
  }

  /**
   * What `step()` comes to while no framing or padding is in the way. Only feeds with no kernel come here, which are few
   * enough for the engine to inline them.
   */
  #feedPlainRun(end: number): void {
    const { source, spill, feed, at: start, position } = this
    const kinds = this.#kinds
    let at = start
    while (at < end && spill.length === 0) {
      const code = unitAt(source, at)
      if (code < kinds.length && kinds[code] !== 0) break
      this.unit = code
      this.position = position + at - start
      this.at = ++at
      feed.onChar(code)
    }
    if (at === start) return
    this.lastAt = this.position++
    this.countCharacters(at - start)
  }

  readonly emit = (byte: number): void => {
    // The mask lets through only an integer in range.
    if ((byte & HIGHEST_BYTE) !== byte) throw new RangeError('A decoder emits integers from 0 to 255')
    this.put(byte)
  }

  finish(isFinal: boolean): void {
    this.unit = AT_END
    this.framing.end(isFinal)
    this.#endMessage(isFinal)
  }

  override get isWaiting(): boolean {
    return this.#pads > 0 || this.framing.isWaiting
  }

  protected override kernelEnd(): number {
    return this.#pads > 0 ? this.at : this.framing.kernelEnd()
  }

  protected override hint(): string | undefined {
    return this.framing.hint()
  }

  protected unload(): void {
    this.load('', this.isLast)
  }

  #passOver(code: number, kind: number): void {
    if (kind === REFUSED) this.fail('INVALID_CHARACTER')
    if (kind === PADDING) {
      if (this.#checksPadding() && this.#pads === this.#padsDue()) this.fail('INVALID_PADDING', 'too much padding')
      this.#pads++
      this.#hasLineEndAfterPad = false
    } else if (isLineEnd(code)) this.#hasLineEndAfterPad = true
  }

  #checksPadding(): boolean | undefined {
    return this.config.checkPadding || this.config.checkPaddingIfPresent
  }

  /** How many pad characters make this message complete. `checkPadding` wants none from a codec that writes none. */
  #padsDue(): number {
    const wantsNone = this.config.checkPadding && paddedGroup(this.config) === 1
    return wantsNone || this.inGroup === 0 ? 0 : this.padTo - this.inGroup
  }

  #endMessage(isFinal: boolean): void {
    const { config } = this
    const pads = this.#pads
    this.feed.onEnd(isFinal)
    const mustBeComplete = config.checkPadding || (config.checkPaddingIfPresent && pads > 0)
    if (mustBeComplete && pads < this.#padsDue()) this.fail('INVALID_PADDING')
    this.#pads = 0
    this.inGroup = 0
  }

  #afterPadding(code: number): void {
    if (this.config.allowConcatenated) {
      // Any other pad character is more likely the `=` of `name=value` or of quoted-printable than the end of a message.
      const spare = this.#pads - this.#padsDue()
      this.unit = AT_END
      this.#endMessage(false)
      this.unit = code
      if (spare === 0 || (spare > 0 && this.#hasLineEndAfterPad)) return
    }
    // It fails either way, but only the format can tell a foreign character from data.
    this.out = discard
    this.feed.onChar(code)
    this.fail('INVALID_PADDING', 'data comes after the padding')
  }
}
