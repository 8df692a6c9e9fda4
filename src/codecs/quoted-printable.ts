// Written on the public classes alone, as anyone's codec would be.
import { EncoderDecoder } from '../core/codec.js'
import { Decoder, Encoder } from '../core/feed.js'
import type { CodecOptions } from '../core/options.js'
import type { Codec } from './families/built-in.js'

/** The options of `QuotedPrintable`. */
export interface QuotedPrintableOptions extends CodecOptions {
  /** Whether CRLF in the data is escaped like any other bytes. Off by default, when it is a line end. */
  binary?: boolean
  /** Whether decoding also reads escapes in lower case. On by default. */
  ignoreCase?: boolean
  /**
   * Whether decoding rejects a bare LF, whitespace at the end of a line, a line of more than 76 characters, and an `=` at
   * the very end of the text. Off by default.
   */
  checkLines?: boolean
}

const TAB = 0x09
const LF = 0x0a
const CR = 0x0d
const SPACE = 0x20
const EQUALS = 0x3d
const TILDE = 0x7e
const NONE = -1

const HEX_DIGITS = '0123456789ABCDEF'
const ESCAPE_LENGTH = 3
const SOFT_BREAK_LENGTH = 3
const LONGEST_LINE = 76
/** The encoder keeps the last column for the `=` of a soft break. */
const LINE_ROOM = LONGEST_LINE - 1
/** Blanks wait until it is known whether their line goes on, and a stream must not pile them up. */
const MOST_BLANKS = 65536

const isBlank = (code: number): boolean => code === SPACE || code === TAB
const isVisible = (code: number): boolean => code > SPACE && code <= TILDE
const standsForItself = (code: number): boolean => isVisible(code) && code !== EQUALS

function hexValue(code: number, ignoreCase: boolean): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30
  const letter = ignoreCase ? code & ~0x20 : code
  return letter >= 0x41 && letter <= 0x46 ? letter - 0x41 + 10 : NONE
}

class QuotedPrintableConfig extends EncoderDecoder.Config<QuotedPrintableOptions> {
  declare readonly binary: boolean
  declare readonly ignoreCase: boolean
  declare readonly checkLines: boolean

  constructor(options: QuotedPrintableOptions = {}) {
    super(options, {
      name: 'QuotedPrintable',
      // A blank and a CR that were held back, the byte behind them, and a soft break.
      maxEncodeEmit: 1 + 2 * ESCAPE_LENGTH + SOFT_BREAK_LENGTH,
      maxDecodeEmit: Number.POSITIVE_INFINITY,
      defaults: { isLenient: null, binary: false, ignoreCase: true, checkLines: false },
      strict: { checkLines: true },
    })
    this.reserve(
      '\t\r\n !"#$%&\'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~',
    )
  }

  protected encodedSize(byteCount: number): number {
    const escaped = byteCount * ESCAPE_LENGTH
    const shortestBrokenLine = LINE_ROOM - ESCAPE_LENGTH + 1
    return escaped + Math.ceil(escaped / shortestBrokenLine) * SOFT_BREAK_LENGTH
  }

  protected decodedSize(charCount: number): number {
    return charCount
  }
}

class QuotedPrintableEncoder extends Encoder.Feed<QuotedPrintableConfig> {
  #column = 0
  /** A blank is escaped only if its line ends behind it, and a CR only if no LF follows. So both wait. */
  #blank = NONE
  #hasCr = false

  protected onByte(byte: number): void {
    if (this.#hasCr && byte === LF) {
      this.#hasCr = false
      this.#release(true)
      this.#endLine()
      return
    }
    const mayEndLine = byte === CR && !this.config.binary
    if (this.#hasCr || !mayEndLine) this.#release(false)
    if (mayEndLine) this.#hasCr = true
    else if (isBlank(byte)) this.#blank = byte
    else this.#put(byte, standsForItself(byte))
  }

  protected onEnd(): void {
    this.#release(!this.#hasCr)
    if (this.config.lineBreakResetOnFlush) this.#column = 0
  }

  protected override onRun(input: Uint8Array, output: Uint8Array): { read: number; written: number } {
    let read = 0
    let written = 0
    if (this.#blank !== NONE || this.#hasCr) return { read, written }
    const hasLineEnds = !this.config.binary
    // The last two bytes are only looked at, since they decide what becomes of a blank.
    const end = input.length - 2
    const lastStart = output.length - SOFT_BREAK_LENGTH - ESCAPE_LENGTH
    let column = this.#column
    while (read < end && written <= lastStart) {
      const byte = input[read++]
      let isPlain = standsForItself(byte)
      if (isBlank(byte)) isPlain = !(hasLineEnds && input[read] === CR && input[read + 1] === LF)
      else if (byte === CR && hasLineEnds && input[read] === LF) {
        output[written++] = CR
        output[written++] = input[read++]
        column = 0
        continue
      }
      const length = isPlain ? 1 : ESCAPE_LENGTH
      if (column + length > LINE_ROOM) {
        output[written++] = EQUALS
        output[written++] = CR
        output[written++] = LF
        column = 0
      }
      column += length
      if (isPlain) output[written++] = byte
      else {
        output[written++] = EQUALS
        output[written++] = HEX_DIGITS.charCodeAt(byte >> 4)
        output[written++] = HEX_DIGITS.charCodeAt(byte & 15)
      }
    }
    this.#column = column
    return { read, written }
  }

  #release(endsLine: boolean): void {
    if (this.#blank !== NONE) this.#put(this.#blank, !endsLine)
    if (this.#hasCr) this.#put(CR, false)
    this.#blank = NONE
    this.#hasCr = false
  }

  #put(byte: number, isPlain: boolean): void {
    const length = isPlain ? 1 : ESCAPE_LENGTH
    if (this.#column + length > LINE_ROOM) {
      this.emit(EQUALS)
      this.#endLine()
    }
    this.#column += length
    if (isPlain) this.emit(byte)
    else {
      this.emit(EQUALS)
      this.emit(HEX_DIGITS.charCodeAt(byte >> 4))
      this.emit(HEX_DIGITS.charCodeAt(byte & 15))
    }
  }

  #endLine(): void {
    this.emit(CR)
    this.emit(LF)
    this.#column = 0
  }
}

class QuotedPrintableDecoder extends Decoder.Feed<QuotedPrintableConfig> {
  readonly #longestLine = this.config.checkLines ? LONGEST_LINE : Number.POSITIVE_INFINITY
  #column = 0
  // What waits for the next character, in the order of the text: an `=`, then a digit or blanks, then a CR.
  #equalsAt = NONE
  #highDigit = NONE
  readonly #blanks: number[] = []
  #blanksAt = NONE
  #crAt = NONE

  protected onChar(code: number): void {
    if (this.#crAt !== NONE && code !== LF) this.#refuseCr()
    if (this.#highDigit !== NONE) this.#seeDigit(code)
    else if (code === CR) this.#crAt = this.position
    else if (code === LF) this.#seeLineFeed()
    else if (isBlank(code)) this.#seeBlank(code)
    else if (this.#equalsAt !== NONE) this.#seeDigit(code)
    else if (isVisible(code)) this.#seeVisible(code)
    else this.fail('INVALID_CHARACTER')
    if (code !== CR && code !== LF && ++this.#column > this.#longestLine) {
      this.fail('INVALID_LENGTH', `a line goes past ${LONGEST_LINE} characters`)
    }
  }

  protected onEnd(): void {
    if (this.#crAt !== NONE) this.#refuseCr()
    if (this.#highDigit !== NONE) this.fail('INVALID_LENGTH', 'an escape is cut short')
    // RFC 2045 forbids an `=` as the last character (section 6.7, note 3).
    const endsInEquals = this.#equalsAt !== NONE && this.#blanks.length === 0
    if (endsInEquals && this.config.checkLines) this.fail('INVALID_LENGTH', "missing line break after the final '='")
    this.#endLine()
  }

  protected override onRun(input: Uint8Array, output: Uint8Array): { read: number; written: number } {
    let read = 0
    let written = 0
    if (this.#equalsAt !== NONE || this.#blanks.length > 0 || this.#crAt !== NONE) return { read, written }
    const { ignoreCase, checkLines } = this.config
    // Each step may look at three characters, and write two bytes.
    const end = input.length - 2
    const lastStart = output.length - 2
    let lineStart = -this.#column
    let blanksEnd = 0
    while (read < end && written <= lastStart) {
      const code = input[read]
      const next = read + (code === EQUALS ? 1 : 0)
      const hasCr = input[next] === CR
      if (hasCr ? input[next + 1] === LF : input[next] === LF && !checkLines) {
        if (checkLines && next - lineStart > LONGEST_LINE) break
        if (code !== EQUALS) {
          if (hasCr) output[written++] = CR
          output[written++] = LF
        }
        read = lineStart = next + (hasCr ? 2 : 1)
      } else if (code === EQUALS) {
        const high = hexValue(input[read + 1], ignoreCase)
        const low = hexValue(input[read + 2], ignoreCase)
        if (high === NONE || low === NONE || (checkLines && read + ESCAPE_LENGTH - lineStart > LONGEST_LINE)) break
        output[written++] = high * 16 + low
        read += ESCAPE_LENGTH
      } else {
        if (!isVisible(code) && read >= blanksEnd) {
          // Only blanks that have something visible behind them are sure to be data.
          for (blanksEnd = read; blanksEnd < end && isBlank(input[blanksEnd]); ) blanksEnd++
          if (!isVisible(input[blanksEnd]) || blanksEnd - read > MOST_BLANKS) break
        }
        if (checkLines && read - lineStart >= LONGEST_LINE) break
        output[written++] = code
        read++
      }
    }
    this.#column = read - lineStart
    return { read, written }
  }

  #seeVisible(code: number): void {
    for (const blank of this.#blanks.splice(0)) this.emit(blank)
    if (code === EQUALS) this.#equalsAt = this.position
    else this.emit(code)
  }

  #seeDigit(code: number): void {
    const digit = hexValue(code, this.config.ignoreCase)
    if (digit === NONE || this.#blanks.length > 0) {
      const isLowerCase = digit === NONE && hexValue(code, true) !== NONE
      const reason = isLowerCase ? 'an escape in lower case' : "an '=' that starts no escape and ends no line"
      this.fail('INVALID_CHARACTER', reason, this.#equalsAt)
    }
    if (this.#highDigit === NONE) this.#highDigit = digit
    else {
      this.emit(this.#highDigit * 16 + digit)
      this.#highDigit = this.#equalsAt = NONE
    }
  }

  #seeBlank(code: number): void {
    if (this.#blanks.length === 0) this.#blanksAt = this.position
    if (this.#blanks.push(code) > MOST_BLANKS) this.fail('INVALID_LENGTH', `a run of blanks goes past ${MOST_BLANKS}`)
  }

  #seeLineFeed(): void {
    const isSoft = this.#equalsAt !== NONE
    const hasCr = this.#crAt !== NONE
    this.#endLine()
    if (!hasCr && this.config.checkLines) this.fail('INVALID_CHARACTER', 'an LF with no CR')
    if (isSoft) return
    if (hasCr) this.emit(CR)
    this.emit(LF)
  }

  #endLine(): void {
    if (this.#blanks.length > 0 && this.config.checkLines) {
      this.fail('INVALID_CHARACTER', 'blanks at the end of a line', this.#blanksAt)
    }
    this.#blanks.length = this.#column = 0
    this.#equalsAt = this.#crAt = NONE
  }

  #refuseCr(): never {
    return this.fail('INVALID_CHARACTER', 'a CR with no LF', this.#crAt)
  }
}

class QuotedPrintableCodec extends EncoderDecoder<QuotedPrintableConfig> {
  constructor(config: QuotedPrintableConfig) {
    super(config)
    Object.freeze(this)
  }

  protected createEncoder(): Encoder.Feed {
    return new QuotedPrintableEncoder(this.config)
  }

  protected createDecoder(): Decoder.Feed {
    return new QuotedPrintableDecoder(this.config)
  }
}

/**
 * The quoted-printable of mail bodies, RFC 2045 section 6.7: ASCII stays readable, and lines have at most 76 characters.
 * Only CRLF in the data is a line end, so a lone LF is escaped.
 *
 * @example
 * QuotedPrintable.encode('Grüße') // => 'Gr=C3=BC=C3=9Fe'
 * decodeToString('Gr=C3=BC=\r\n=C3=9Fe', QuotedPrintable) // => 'Grüße'
 */
export const QuotedPrintable: Codec<QuotedPrintableOptions> = /* @__PURE__ */ new QuotedPrintableCodec(
  /* @__PURE__ */ new QuotedPrintableConfig(),
)
