import { checkCount } from './input.js'
import { Lines } from './lines.js'
import { Pump } from './pump.js'

/** The pump of an encoder: it adds padding and line breaks to what the format emits. */
export class Writer extends Pump {
  readonly #highestCode = this.config.format.isAscii === false ? 0xffff : 0x7f
  override lines = this.config.lineBreakInterval
    ? new Lines(this.config.lineBreakInterval, this.config.lineSeparator)
    : undefined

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
    while (this.inGroup) this.emit((this.config.paddingChar as string).charCodeAt(0))
    if (this.lines && (isFinal || this.config.lineBreakResetOnFlush)) this.lines.column = 0
  }

  protected isPlain(): boolean {
    return true
  }
}
