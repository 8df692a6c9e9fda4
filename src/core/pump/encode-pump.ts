import { HIGHEST_ASCII, HIGHEST_BYTE, HIGHEST_CODE_UNIT } from '../basics/characters.js'
import { checkCount, NO_BYTES } from '../basics/input.js'
import { paddedGroup, type Settings } from '../options.js'
import { inLines, type Kernel } from './kernel.js'
import { Lines } from './lines.js'
import { type OnRun, runOnce } from './on-run.js'
import { AT_END, type Extras, Pump, type Rules } from './pump.js'

/** The pump of an encoder: it adds padding and line breaks to what the format emits. */
export class EncodePump extends Pump<Uint8Array, string> {
  readonly unitSize: number
  protected readonly onUnit: (byte: number) => void
  readonly #highestCode: number

  constructor(config: Settings, rules: Rules, extras: Extras<Uint8Array>) {
    const { lineBreakInterval, lineSeparator } = config
    super(
      config,
      rules,
      extras,
      NO_BYTES,
      lineBreakInterval > 0 ? new Lines(lineBreakInterval, lineSeparator) : undefined,
    )
    this.onUnit = extras.onUnit ?? ((byte) => rules.onByte(byte))
    this.unitSize = config.format.isAscii === false ? 2 : 1
    this.#highestCode = this.unitSize > 1 ? HIGHEST_CODE_UNIT : HIGHEST_ASCII
  }

  readonly consume = (byte: unknown): void => {
    this.checkOpen()
    try {
      this.step(checkCount('A byte', byte, HIGHEST_BYTE))
    } catch (error) {
      this.rules.close()
      throw error
    }
  }

  protected step(byte: number): void {
    this.unit = byte
    this.onUnit(byte)
    this.lastAt = this.count++
  }

  readonly emit = (code: number): void => {
    // The mask lets through only an integer in range.
    if ((code & this.#highestCode) !== code) {
      throw new RangeError('An encoder emits character codes. For any above 127, set isAscii: false in its format')
    }
    this.characters++
    const { lines } = this.cursor
    if (lines !== undefined) this.putAside(lines.advance())
    this.#put(code)
  }

  /** Emits two characters with no line break between them. */
  emitPair(first: number, second: number): void {
    const { lines } = this.cursor
    if (lines && lines.column === lines.width - 1) lines.column = lines.width
    this.emit(first)
    this.#put(second)
    if (lines) lines.column++
  }

  /** Puts out text that counts toward no line and no padding. */
  putAside(text: string): void {
    for (let i = 0; i < text.length; i++) this.#put(text.charCodeAt(i))
  }

  finish(isFinal: boolean): void {
    const { config } = this
    const { lines } = this.cursor
    this.unit = AT_END
    this.rules.onEnd(isFinal)
    if (config.paddingChar && paddedGroup(config) > 1) {
      while (this.missing() > 0) this.emit(config.paddingChar.charCodeAt(0))
    }
    this.characters = 0
    if (lines && (isFinal || config.lineBreakResetOnFlush)) lines.column = 0
  }

  protected runFeed(): void {
    const { cursor, spill } = this
    const { source, end } = cursor
    if (this.kernel) {
      if (cursor.at < end) this.step(source[cursor.at++])
      return
    }
    // The same as `step()`. Only feeds with no kernel come here, which are few enough for the engine to inline them.
    const { rules } = this
    let { at } = cursor
    for (; at < end && spill.length === 0; this.count++) {
      const byte = source[at++]
      this.unit = byte
      rules.onByte(byte)
    }
    cursor.at = at
    this.lastAt = this.count - 1
  }

  protected kernelOf(onRun: OnRun): Kernel<Uint8Array> {
    const inOneLine: Kernel<Uint8Array> = (cursor) => {
      const start = cursor.written
      runOnce(onRun, cursor, cursor.source.subarray(cursor.at, cursor.end))
      this.characters += cursor.written - start
    }
    return (cursor) => inLines(cursor.lines, cursor, inOneLine)
  }

  #put(code: number): void {
    const { cursor, out } = this
    if (cursor.written < cursor.limit) cursor.target[cursor.written++] = code
    else if (out !== undefined) out(String.fromCharCode(code))
    else this.spill.push(code)
  }
}
