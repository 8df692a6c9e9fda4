import { HYPHEN } from '../core/basics/characters.js'
import { type Bytes, checkCount, type TextInput, unitAt } from '../core/basics/input.js'
import { badOption, withLineBreaks } from '../core/config.js'
import { type Cursor, inLines, type Shortcut } from '../core/pump/kernel.js'
import { spellings } from '../core/pump/kinds.js'
import { Lines, wrappedSize } from '../core/pump/lines.js'
import { digitOf, type Geometry, reverseBits, type Scheme, SKIP } from '../core/pump/scheme.js'
import { keepOutOfAlphabet, type TailOptions } from './alphabet-config.js'
import {
  BitPackingConfig,
  BitPackingDecoder,
  BitPackingEncoder,
  type BitPackingOptions,
  bitPackingFormat,
} from './bit-packing.js'
import { builtIn, type Codec } from './built-in.js'

/** The options of `Base32.Crockford`. */
export interface CrockfordOptions extends BitPackingOptions, TailOptions {
  /** Whether decoding reads `O` as 0, `I` and `L` as 1, and skips `-`. On by default. */
  acceptAliases?: boolean
  /** A hyphen goes between every so many characters; 0 (the default) for none. */
  hyphenInterval?: number
  /** A fixed character that ends the text: one of `*~$=Uu`. It checks nothing about the data; `checksum` does. */
  checkSymbol?: string | null
  /** Whether the text ends in Crockford's check digit: the number that the digits spell, modulo 37. */
  checksum?: boolean
  /** Whether `flush()` ends a message with its check character and restarts the hyphens. On by default. */
  finalizeWhenFlushed?: boolean
}

const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ'
const CHECK_SYMBOLS = '*~$=U'
const GROUP_CHARS = 8
const CHECKSUM_MODULUS = 37

class CrockfordConfig extends BitPackingConfig<CrockfordOptions> {
  declare readonly acceptAliases: boolean
  declare readonly hyphenInterval: number
  declare readonly checkSymbol: string | null
  declare readonly checksum: boolean
  declare readonly finalizeWhenFlushed: boolean

  protected override settle(): void {
    const { checkSymbol, hyphenInterval } = this
    checkCount('hyphenInterval', hyphenInterval)
    if (checkSymbol !== null && ![...CHECK_SYMBOLS, 'u'].includes(checkSymbol)) {
      throw badOption(this, 'checkSymbol must be one of *~$=Uu')
    }
    if (checkSymbol && this.checksum) throw badOption(this, 'checkSymbol and checksum exclude each other')
    if (hyphenInterval && this.alphabet.includes('-')) throw badOption(this, "'-' cannot be a digit")
    super.settle()
    keepOutOfAlphabet(this, this.markers())
  }

  protected override markers(): string {
    if (this.checksum) return this.checkSymbols
    return this.checkSymbol ? this.checkCharacter(0) : ''
  }

  get hasCheck(): boolean {
    return this.checksum || this.checkSymbol !== null
  }

  get checkSymbols(): string {
    return this.inOutputCase(CHECK_SYMBOLS)
  }

  /** The character that ends a text whose digits come to `sum`. */
  checkCharacter(sum: number): string {
    return this.checkSymbol ? this.inOutputCase(this.checkSymbol) : (this.alphabet + this.checkSymbols)[sum]
  }

  inOutputCase(text: string): string {
    return this.encodeToLowercase ? text.toLowerCase() : text.toUpperCase()
  }

  protected override geometry(): Geometry {
    return { ...super.geometry(), isStateful: this.hasCheck || this.hyphenInterval > 0 }
  }

  override get maxEncodeEmit(): number {
    // A step emits one group, or a tail and the check character, which is no longer.
    const { hyphenInterval } = this
    return withLineBreaks(this, GROUP_CHARS + (hyphenInterval > 0 ? Math.ceil(GROUP_CHARS / hyphenInterval) : 0))
  }

  protected override encodedSize(byteCount: number): number {
    return wrappedSize(super.encodedSize(byteCount) + (byteCount > 0 && this.hasCheck ? 1 : 0), this.hyphenInterval, 1)
  }

  protected override aliases(): Record<string, number> {
    const hyphen: Record<string, number> = this.hyphenInterval ? { '-': SKIP } : {}
    if (!this.acceptAliases || this.alphabet.toUpperCase() !== ALPHABET) return hyphen
    const [o, i, l] = this.alphabet === ALPHABET ? 'OIL' : 'oil'
    return { [o]: 0, [i]: 1, [l]: 1, '-': SKIP }
  }

  override encodeShortcut(): Shortcut<Uint8Array, string> {
    return this.scheme.isStateful ? {} : super.encodeShortcut()
  }

  override decodeShortcut(): Shortcut<TextInput, Bytes> {
    return this.hasCheck ? {} : super.decodeShortcut()
  }

  override newEncoder(): BitPackingEncoder {
    return new CrockfordEncoder(this)
  }

  override newDecoder(): BitPackingDecoder {
    return new CrockfordDecoder(this)
  }
}

function addToSum({ values, isReversed }: Scheme, sum: number, code: number): number {
  const value = digitOf(values, code)
  return value < 0 ? sum : (sum * 32 + (isReversed ? reverseBits(value) >> 3 : value)) % CHECKSUM_MODULUS
}

function addAllToSum(scheme: Scheme, sum: number, text: TextInput, start: number, end: number): number {
  for (let i = start; i < end; i++) sum = addToSum(scheme, sum, unitAt(text, i))
  return sum
}

class CrockfordEncoder extends BitPackingEncoder {
  declare protected readonly config: CrockfordConfig
  readonly #hyphens: Lines | undefined
  #sum = 0
  #hasData = false

  constructor(config: CrockfordConfig) {
    super(config)
    if (config.hyphenInterval) this.#hyphens = new Lines(config.hyphenInterval, '-')
  }

  protected override runKernel(cursor: Cursor<Uint8Array>): void {
    const { written: start, lines } = cursor
    // To a kernel, hyphens are lines. Real lines then go around them.
    cursor.lines = this.#hyphens ?? lines
    inLines(this.#hyphens && lines, cursor, () => super.runKernel(cursor))
    cursor.lines = lines
    this.#hasData ||= cursor.written > start
    if (this.config.checksum) this.#sum = addAllToSum(this.scheme, this.#sum, cursor.target, start, cursor.written)
  }

  protected override putDigit(code: number): void {
    this.#hasData = true
    this.#sum = addToSum(this.scheme, this.#sum, code)
    if (this.#hyphens?.advance()) this.emit(HYPHEN)
    this.emit(code)
  }

  protected override onEnd(isFinal: boolean): void {
    super.onEnd(isFinal)
    if (!isFinal && !this.config.finalizeWhenFlushed) return
    if (this.#hasData && this.config.hasCheck) this.putDigit(this.config.checkCharacter(this.#sum).charCodeAt(0))
    this.#sum = 0
    this.#hasData = false
    if (this.#hyphens) this.#hyphens.column = 0
  }
}

class CrockfordDecoder extends BitPackingDecoder {
  declare protected readonly config: CrockfordConfig
  #sum = 0
  #hasData = false
  #isChecked = false
  #lastDigitAt = 0
  /** With a checksum, the latest digit may be the check digit, so it waits for the next. */
  #held = -1
  #heldAt = 0

  protected override runKernel(cursor: Cursor): void {
    const { source, at, end } = cursor
    const isDigit = (index: number): boolean => digitOf(this.scheme.values, unitAt(source, index)) >= 0
    const isBetweenGroups = this.count === (this.#held < 0 ? 0 : GROUP_CHARS - 1)
    if (this.#isChecked || !isBetweenGroups || !isDigit(at)) return
    if (this.config.checksum) {
      this.#release()
      // The kernel must leave a digit behind.
      cursor.end = Math.min(end - 1, at + 2 * (cursor.limit - cursor.written))
      while (!isDigit(cursor.end)) cursor.end--
    }
    super.runKernel(cursor)
    cursor.end = end
    this.#hasData ||= cursor.at > at
    if (this.config.checksum) this.#sum = addAllToSum(this.scheme, this.#sum, source, at, cursor.at)
  }

  protected override onChar(code: number): void {
    const { config } = this
    const value = digitOf(this.scheme.values, code)
    if (value === SKIP && (!this.#isChecked || config.hyphenInterval)) return
    if (this.#isChecked) this.fail('INVALID_CHARACTER', 'text goes on after the check character')
    this.#release()
    if (value >= 0 && config.checksum) {
      this.#held = code
      this.#heldAt = this.position
    } else if (value >= 0) this.#take(code, this.position)
    else if (config.hasCheck && spellings(config, config.checkSymbols).includes(String.fromCharCode(code))) {
      this.#check(code, this.position)
    } else this.fail('INVALID_CHARACTER')
  }

  protected override onEnd(isFinal: boolean): void {
    const isDue = isFinal || this.config.finalizeWhenFlushed
    if (!isDue) this.#release()
    else if (this.#held >= 0) this.#check(this.#held, this.#heldAt)
    else if (this.#hasData && this.config.hasCheck && !this.#isChecked)
      this.fail('INVALID_CHECK', 'missing check character')
    this.endGroup(this.#lastDigitAt)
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
    this.#sum = addToSum(this.scheme, this.#sum, code)
    super.onChar(code)
  }

  #check(code: number, position: number): void {
    const { config } = this
    const { values, digits } = this.scheme
    const found = String.fromCharCode(values[code] >= 0 ? digits[values[code]] : code)
    if (!this.#hasData || !spellings(config, config.checkCharacter(this.#sum)).includes(found)) {
      this.fail('INVALID_CHECK', this.#hasData ? 'wrong check character' : 'check character without data', position)
    }
    this.#isChecked = true
  }
}

export function crockford(): Codec<CrockfordOptions> {
  const format = bitPackingFormat('Base32.Crockford', 'Crockford', {
    alphabet: ALPHABET,
    acceptAliases: true,
    checkTrailingBits: false,
    hyphenInterval: 0,
    checkSymbol: null,
    checksum: false,
    finalizeWhenFlushed: true,
  })
  return builtIn(new CrockfordConfig({}, format))
}
