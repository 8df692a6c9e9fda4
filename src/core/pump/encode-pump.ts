import { HIGHEST_ASCII, HIGHEST_CODE_UNIT } from '../basics/characters.js'
import { paddedGroup, type Settings } from '../options.js'
import { Lines } from './lines.js'
import { AT_END, NO_BYTES, Pump } from './pump.js'

/** The pump of an encoder: it adds padding and line breaks to what the format emits. */
export class EncodePump extends Pump<Uint8Array> {
  source: Uint8Array = NO_BYTES
  readonly #highestCode: number

  constructor(config: Settings) {
    super(config)
    this.hasWideOutput = config.format.isAscii === false
    this.#highestCode = this.hasWideOutput ? HIGHEST_CODE_UNIT : HIGHEST_ASCII
    if (config.lineBreakInterval > 0) this.lines = new Lines(config.lineBreakInterval, config.lineSeparator)
  }

  step(byte: number): boolean {
    this.unit = byte
    this.feed.onByte(byte)
    this.lastAt = this.position++
    return true
  }

  protected runFeed(): void {
    const { source, end, spill, kernel, feed } = this
    if (kernel) {
      if (this.at < end) this.step(source[this.at++])
      return
    }
    // The same as `step()`. Only feeds with no kernel come here, which are few enough for the engine to inline them.
    while (this.at < end && spill.length === 0) {
      this.unit = source[this.at++]
      feed.onByte(this.unit)
      this.lastAt = this.position++
    }
  }

  readonly emit = (code: number): void => {
    // The mask lets through only an integer in range.
    if ((code & this.#highestCode) !== code) {
      throw new RangeError('An encoder emits character codes. For any above 127, set isAscii: false in its format')
    }
    if (++this.inGroup === this.padTo) this.inGroup = 0
    if (this.lines) this.putAll(this.lines.advance())
    this.put(code)
  }

  /** Puts out text that counts toward no line and no padding. */
  putAll(text: string): void {
    for (let i = 0; i < text.length; i++) this.put(text.charCodeAt(i))
  }

  finish(isFinal: boolean): void {
    const { config, lines } = this
    this.unit = AT_END
    this.feed.onEnd(isFinal)
    if (config.paddingChar && paddedGroup(config) > 1)
      while (this.inGroup > 0) this.emit(config.paddingChar.charCodeAt(0))
    if (lines && (isFinal || config.lineBreakResetOnFlush)) lines.column = 0
  }

  protected unload(): void {
    this.load(NO_BYTES, this.isLast)
  }
}
