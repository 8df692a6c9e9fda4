import type { CoreSettings } from './config.js'
import { checkCount } from './input.js'
import { Lines } from './lines.js'
import { Pump } from './pump.js'

/** The pump of an encoder: it adds padding and line breaks to what the format emits. */
export class Writer extends Pump {
  readonly #highestCode = this.config.format.isAscii === false ? 0xffff : 0x7f
  readonly #padding = this.config.paddingChar?.charCodeAt(0) as number

  constructor(config: CoreSettings) {
    super(config)
    if (config.lineBreakInterval) this.lines = new Lines(config.lineBreakInterval, config.lineSeparator)
  }

  step(byte: number): boolean {
    this.unit = byte
    this.onUnit(byte)
    this.lastAt = this.position++
    return true
  }

  emit(code: number): void {
    if (++this.inGroup === this.group) this.inGroup = 0
    if (this.lines) for (const char of this.lines.advance()) this.put(char.charCodeAt(0))
    this.put(checkCount('What a feed emits', code, this.#highestCode))
  }

  finish(isFinal: boolean): void {
    this.unit = -1
    this.onEnd(isFinal)
    while (this.inGroup) this.emit(this.#padding)
    if (this.lines && (isFinal || this.config.lineBreakResetOnFlush)) this.lines.column = 0
  }

  protected isPlain(): boolean {
    return true
  }
}
