import { HIGHEST_BYTE, HYPHEN, isLineEnd } from '../basics/characters.js'
import { isByteArray, type TextInput, unitAt } from '../basics/input.js'
import { paddedGroup, type Settings } from '../options.js'
import { hintFor } from './hints.js'
import type { Kernel } from './kernel.js'
import { kindsOf, PADDING, REFUSED } from './kinds.js'
import { type OnRun, runOnText } from './on-run.js'
import { OpeningWatcher } from './opening.js'
import { AT_END, discard, type Extras, type Needs, Pump, type Rules } from './pump.js'
import { IDLE, type Reader, WAITING, type Watch } from './watcher.js'

export const watchOpening: Watch = (next, pump) => new OpeningWatcher(next, pump)

/** The pump of a decoder: a character passes its watchers, then skipping and padding, and only then reaches the format. */
export class DecodePump extends Pump<TextInput, number> {
  readonly unitSize = 1
  protected readonly onUnit: (code: number) => void
  readonly #watchers: Watch[]
  readonly #kinds: Uint8Array
  readonly #ownReader: Reader
  #reader: Reader
  /** What the watchers needed when they were last asked. */
  #attention = WAITING
  /** How many pad characters this message has had. */
  #pads = 0
  #hasLineEndAfterPad = false

  constructor(config: Settings, rules: Rules, extras: Extras) {
    super(config, rules, extras, '')
    this.onUnit = extras.onUnit ?? ((code) => rules.onChar(code))
    this.#watchers = extras.watchers ?? [watchOpening]
    this.#kinds = kindsOf(config)
    this.#ownReader = this.#readerWith((own) => own)
    this.#reader = this.#ownReader
  }

  get isReadingBytes(): boolean {
    return isByteArray(this.cursor.source)
  }

  override get isWaiting(): boolean {
    return this.#pads > 0 || this.#reader.attention === WAITING
  }

  override open(needs: Needs<number>): this {
    this.#reader = needs.watchers ? this.#readerWith(needs.watchers) : this.#ownReader
    return super.open(needs)
  }

  readonly consume = (char: unknown): void => {
    this.checkOpen()
    try {
      if (typeof char !== 'string' || char.length !== 1) throw new RangeError('Expected a string of one character')
      this.step(char.charCodeAt(0))
    } catch (error) {
      this.rules.close()
      throw error
    }
  }

  protected step(code: number): void {
    this.unit = code
    if (this.#attention === IDLE && code !== HYPHEN) this.#accept(code)
    else this.#show(code)
    this.count++
  }

  readonly emit = (byte: number): void => {
    // The mask lets through only an integer in range.
    if ((byte & HIGHEST_BYTE) !== byte) throw new RangeError('A decoder emits integers from 0 to 255')
    const { cursor, out } = this
    if (cursor.written < cursor.limit) cursor.target[cursor.written++] = byte
    else if (out !== undefined) out(byte)
    else this.spill.push(byte)
  }

  finish(isFinal: boolean): void {
    this.unit = AT_END
    this.#attention = WAITING
    this.#reader.end(isFinal, this.count)
    this.#endMessage(isFinal)
  }

  protected runFeed(): void {
    const { cursor, spill } = this
    const { source, end } = cursor
    if (!this.kernel && this.#attention === IDLE) this.#feedPlainRun(this.plainEnd())
    // Until the format has got a character, the kernel is not worth another try.
    for (const { lastAt } = this; cursor.at < end && spill.length === 0 && this.lastAt === lastAt; ) {
      this.step(unitAt(source, cursor.at++))
    }
  }

  protected kernelOf(onRun: OnRun): Kernel {
    return (cursor) => {
      this.characters += runOnText(onRun, cursor)
    }
  }

  protected override plainEnd(): number {
    const { cursor } = this
    if (this.#pads > 0 || (this.#attention !== IDLE && this.#reader.attention === WAITING)) return cursor.at
    const end = this.#reader.plainEnd(cursor, this.count)
    if (this.#attention !== IDLE) this.#attention = this.#reader.attention
    return end
  }

  protected override hint(): string | undefined {
    const { source, at } = this.cursor
    return hintFor({ unit: this.unit, position: this.count, source, at, isLast: this.isLast }, this.config)
  }

  #readerWith(choose: (own: Watch[]) => Watch[]): Reader {
    const format: Reader = {
      attention: IDLE,
      see: (code, position) => {
        // A watcher may pass on a character that it has held, or one that an escape stands for.
        const { unit, count } = this
        this.unit = code
        this.count = position
        this.#accept(code)
        this.unit = unit
        this.count = count
      },
      plainEnd: (cursor) => cursor.end,
      end: discard,
    }
    return choose(this.#watchers).reduceRight((next, watch) => watch(next, this), format)
  }

  #show(code: number): void {
    this.#reader.see(code, this.count)
    this.#attention = this.#reader.attention
  }

  #accept(code: number): void {
    const kind = code < this.#kinds.length ? this.#kinds[code] : 0
    if (kind !== 0) {
      this.#passOver(code, kind)
      return
    }
    if (this.#pads > 0) this.#afterPadding(code)
    this.onUnit(code)
    this.lastAt = this.count
    this.characters++
  }

  /**
   * What `step()` comes to while no watcher or padding is in the way. Only feeds with no kernel come here, which are few
   * enough for the engine to inline them.
   */
  #feedPlainRun(end: number): void {
    const { cursor, spill, count, rules } = this
    const { source, at: start } = cursor
    const kinds = this.#kinds
    let at = start
    while (at < end && spill.length === 0) {
      const code = unitAt(source, at)
      if (code < kinds.length && kinds[code] !== 0) break
      this.unit = code
      this.count = count + at - start
      cursor.at = ++at
      rules.onChar(code)
    }
    if (at === start) return
    this.lastAt = this.count++
    this.characters += at - start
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
    return wantsNone ? 0 : this.missing()
  }

  #endMessage(isFinal: boolean): void {
    const { config } = this
    const pads = this.#pads
    this.rules.onEnd(isFinal)
    const mustBeComplete = config.checkPadding || (config.checkPaddingIfPresent && pads > 0)
    if (mustBeComplete && pads < this.#padsDue()) this.fail('INVALID_PADDING')
    this.#pads = 0
    this.characters = 0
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
    this.onUnit(code)
    this.fail('INVALID_PADDING', 'data comes after the padding')
  }
}
