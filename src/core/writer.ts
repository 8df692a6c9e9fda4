import { type CoreSettings, paddedGroup } from './config.js'
import { Driver, type Rules } from './driver.js'
import type { Cursor, Kernel } from './kernel.js'
import { Lines } from './lines.js'

/** Drives an encoder: adds padding and line breaks to what the format emits. */
export class Writer extends Driver {
  readonly #lines: Lines | undefined
  readonly #group: number
  readonly #padding: number
  readonly #highestCode: number

  constructor(config: CoreSettings, rules: Rules) {
    super(config, rules)
    if (config.lineBreakInterval) this.#lines = new Lines(config.lineBreakInterval, config.lineSeparator)
    this.#group = paddedGroup(config)
    this.#padding = config.paddingChar?.charCodeAt(0) ?? 0
    this.#highestCode = config.format.isAscii === false ? 0xffff : 0x7f
  }

  step(byte: number): boolean {
    this.unit = byte
    this.rules.unit(byte)
    this.lastAt = this.position++
    return true
  }

  emit(code: number): void {
    if ((code & this.#highestCode) !== code) throw this.badOutput('character codes, ASCII unless isAscii is false')
    if (++this.inGroup === this.#group) this.inGroup = 0
    this.#lines?.advance(this.out)
    this.out(code)
  }

  end(isFinal: boolean): void {
    this.unit = -1
    this.rules.end(isFinal)
    while (this.inGroup) this.emit(this.#padding)
    if (this.#lines && (isFinal || this.config.lineBreakResetOnFlush)) this.#lines.column = 0
  }

  skipAhead(cursor: Cursor, kernel: Kernel): void {
    cursor.lines = this.#lines
    kernel(cursor)
  }
}
