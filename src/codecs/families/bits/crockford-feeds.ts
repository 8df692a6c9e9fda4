// Bit packing with hyphens between the digits, and a check character behind them.
import { HYPHEN } from '../../../core/basics/characters.js'
import { codeAt, type TextInput } from '../../../core/basics/input.js'
import type { BaseConfig } from '../../../core/config.js'
import { caseVariants } from '../../../core/pump/character-classes.js'
import { type CodecTables, digitValue, reverseBits, SKIP } from '../../../core/pump/codec-tables.js'
import { type Cursor, runWithLineBreaks } from '../../../core/pump/kernel.js'
import { LineWrapper } from '../../../core/pump/line-wrapper.js'
import { BitsDecoder, BitsEncoder } from './feeds.js'

interface Config extends BaseConfig<object> {
  readonly alphabet: string
  readonly ignoreCase: boolean
  readonly encodeToLowercase: boolean
  readonly hyphenInterval: number
  readonly checkSymbol: string | null
  readonly checksum: boolean
  readonly finalizeWhenFlushed: boolean
}

export const CHECK_SYMBOLS = '*~$=U'
export const GROUP_CHARS = 8
const CHECKSUM_MODULUS = 37

export function hasCheck({ checksum, checkSymbol }: Config): boolean {
  return checksum || checkSymbol !== null
}

export function inOutputCase({ encodeToLowercase }: Config, text: string): string {
  return encodeToLowercase ? text.toLowerCase() : text.toUpperCase()
}

/** The character that ends a text whose digits come to `sum`. */
function checkCharacter(config: Config, sum: number): string {
  const { alphabet, checkSymbol } = config
  return checkSymbol ? inOutputCase(config, checkSymbol) : (alphabet + inOutputCase(config, CHECK_SYMBOLS))[sum]
}

function addToSum({ values, isLsbFirst }: CodecTables, sum: number, code: number): number {
  const value = digitValue(values, code)
  return value < 0 ? sum : (sum * 32 + (isLsbFirst ? reverseBits(value) >> 3 : value)) % CHECKSUM_MODULUS
}

function addAllToSum(tables: CodecTables, sum: number, text: TextInput, start: number, end: number): number {
  for (let i = start; i < end; i++) sum = addToSum(tables, sum, codeAt(text, i))
  return sum
}

export class CrockfordEncoder extends BitsEncoder<Config> {
  readonly #hyphens = this.config.hyphenInterval ? new LineWrapper(this.config.hyphenInterval, '-') : undefined
  #sum = 0
  #hasData = false

  protected override run(cursor: Cursor<Uint8Array>): void {
    const { written: start, lines } = cursor
    // To a kernel, hyphens are lines. Real lines then go around them.
    cursor.lines = this.#hyphens ?? lines
    runWithLineBreaks(this.#hyphens && lines, cursor, () => super.run(cursor))
    cursor.lines = lines
    this.#hasData ||= cursor.written > start
    if (this.config.checksum) this.#sum = addAllToSum(this.tables, this.#sum, cursor.target, start, cursor.written)
  }

  protected override putDigit(code: number): void {
    this.#hasData = true
    this.#sum = addToSum(this.tables, this.#sum, code)
    if (this.#hyphens?.advance()) this.emit(HYPHEN)
    this.emit(code)
  }

  protected override onEnd(isFinal: boolean): void {
    super.onEnd(isFinal)
    if (!isFinal && !this.config.finalizeWhenFlushed) return
    if (this.#hasData && hasCheck(this.config)) this.putDigit(checkCharacter(this.config, this.#sum).charCodeAt(0))
    this.#sum = 0
    this.#hasData = false
    if (this.#hyphens) this.#hyphens.column = 0
  }
}

export class CrockfordDecoder extends BitsDecoder<Config> {
  #sum = 0
  #hasData = false
  #isChecked = false
  #lastDigitAt = 0
  /** With a checksum, the latest digit may be the check digit, so it waits for the next. */
  #held = -1
  #heldAt = 0

  protected override run(cursor: Cursor): void {
    const { source, offset, end } = cursor
    const isDigit = (index: number): boolean => digitValue(this.tables.values, codeAt(source, index)) >= 0
    const isBetweenGroups = this.count === (this.#held < 0 ? 0 : GROUP_CHARS - 1)
    if (this.#isChecked || !isBetweenGroups || !isDigit(offset)) return
    if (this.config.checksum) {
      this.#release()
      // The kernel must leave a digit behind.
      cursor.end = Math.min(end - 1, offset + 2 * (cursor.limit - cursor.written))
      while (!isDigit(cursor.end)) cursor.end--
    }
    super.run(cursor)
    cursor.end = end
    this.#hasData ||= cursor.offset > offset
    if (this.config.checksum) this.#sum = addAllToSum(this.tables, this.#sum, source, offset, cursor.offset)
  }

  protected override onChar(code: number): void {
    const { config } = this
    const value = digitValue(this.tables.values, code)
    if (value === SKIP && (!this.#isChecked || config.hyphenInterval)) return
    if (this.#isChecked) this.fail('INVALID_CHARACTER', 'text goes on after the check character')
    this.#release()
    if (value >= 0 && config.checksum) {
      this.#held = code
      this.#heldAt = this.position
    } else if (value >= 0) this.#take(code, this.position)
    else if (
      hasCheck(config) &&
      caseVariants(config, inOutputCase(config, CHECK_SYMBOLS)).includes(String.fromCharCode(code))
    ) {
      this.#check(code, this.position)
    } else this.fail('INVALID_CHARACTER')
  }

  protected override onEnd(isFinal: boolean): void {
    const isDue = isFinal || this.config.finalizeWhenFlushed
    if (!isDue) this.#release()
    else if (this.#held >= 0) this.#check(this.#held, this.#heldAt)
    else if (this.#hasData && hasCheck(this.config) && !this.#isChecked)
      this.fail('INVALID_CHECK', 'missing check character')
    super.onEnd(isFinal, this.#lastDigitAt)
    if (!isDue) return
    this.#sum = 0
    this.#held = -1
    this.#hasData = this.#isChecked = false
  }

  #release(): void {
    if (this.#held >= 0) this.#take(this.#held, this.#heldAt)
    this.#held = -1
  }

  #take(code: number, position: number): void {
    this.#hasData = true
    this.#lastDigitAt = position
    this.#sum = addToSum(this.tables, this.#sum, code)
    super.onChar(code)
  }

  #check(code: number, position: number): void {
    const { config } = this
    const { values, digits } = this.tables
    const found = String.fromCharCode(values[code] >= 0 ? digits[values[code]] : code)
    if (!this.#hasData || !caseVariants(config, checkCharacter(config, this.#sum)).includes(found)) {
      this.fail('INVALID_CHECK', this.#hasData ? 'wrong check character' : 'check character without data', position)
    }
    this.#isChecked = true
  }
}
