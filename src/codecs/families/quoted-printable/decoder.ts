import { CARRIAGE_RETURN, EQUALS_SIGN, isLineBreak, LINE_FEED } from '../../../core/basics/characters.js'
import { Decoder } from '../../../core/feed.js'
import type { QuotedPrintableConfig } from './config.js'
import { ESCAPE_LENGTH, isVisible, isWhitespace, MAX_LINE_LENGTH, NONE } from './syntax.js'

/**
 * Whitespace at the end of a line is dropped, so it is buffered until the next other character. This limit keeps the
 * memory of a stream constant, and is far above the 998 characters that a line of mail may have.
 */
const MAX_PENDING_WHITESPACE = 65536

/** Returns the value of a hexadecimal digit, or `NONE`. */
function hexValue(code: number, ignoreCase: boolean): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30
  const letter = ignoreCase ? code & ~0x20 : code
  return letter >= 0x41 && letter <= 0x46 ? letter - 0x41 + 10 : NONE
}

export class QuotedPrintableDecoder extends Decoder.Feed<QuotedPrintableConfig> {
  #column = 0
  // The pending characters, whose meaning depends on what follows. In order: an `=`, a digit or whitespace, and a CR.
  #equalsPosition = NONE
  #firstDigit = NONE
  readonly #whitespace: number[] = []
  #whitespacePosition = NONE
  #crPosition = NONE

  protected onChar(code: number): void {
    if (this.#crPosition !== NONE && code !== LINE_FEED) this.#onLoneCr()
    if (this.#equalsPosition !== NONE && !this.#continuesEquals(code)) this.#onStrayEquals(code)
    if (code === CARRIAGE_RETURN) this.#crPosition = this.position
    else if (code === LINE_FEED) this.#onLineFeed()
    else if (isWhitespace(code)) this.#onWhitespace(code)
    else if (this.#equalsPosition !== NONE) this.#onDigit(code)
    else this.#onText(code)
    if (!isLineBreak(code)) this.#advanceColumn(this.position)
  }

  protected onEnd(): void {
    if (this.#crPosition !== NONE) this.#onLoneCr()
    if (this.#firstDigit !== NONE) this.fail('INVALID_LENGTH', 'incomplete escape at the end of the text')
    // RFC 2045 forbids an `=` as the last character (section 6.7, note 3).
    const endsInEquals = this.#equalsPosition !== NONE && this.#whitespace.length === 0
    if (endsInEquals && this.config.checkLines) this.fail('INVALID_LENGTH', "missing line break after the final '='")
    this.#endLine()
  }

  protected override onRun(input: Uint8Array, output: Uint8Array): { read: number; written: number } {
    let read = 0
    let written = 0
    if (this.#equalsPosition !== NONE || this.#whitespace.length > 0 || this.#crPosition !== NONE) {
      return { read, written }
    }
    const { ignoreCase, checkLines } = this.config
    // Each iteration may look two characters ahead, and write two bytes.
    const end = input.length - 2
    const maxWritten = output.length - 2
    let lineStart = -this.#column
    let whitespaceEnd = 0
    while (read < end && written <= maxWritten) {
      const code = input[read]
      // The index of the line break, if this is one. A soft line break has it after the `=`.
      const breakIndex = read + (code === EQUALS_SIGN ? 1 : 0)
      const hasCr = input[breakIndex] === CARRIAGE_RETURN
      if (hasCr ? input[breakIndex + 1] === LINE_FEED : input[breakIndex] === LINE_FEED && !checkLines) {
        if (checkLines && breakIndex - lineStart > MAX_LINE_LENGTH) break
        if (code !== EQUALS_SIGN) {
          if (hasCr) output[written++] = CARRIAGE_RETURN
          output[written++] = LINE_FEED
        }
        read = lineStart = breakIndex + (hasCr ? 2 : 1)
      } else if (code === EQUALS_SIGN) {
        const high = hexValue(input[read + 1], ignoreCase)
        const low = hexValue(input[read + 2], ignoreCase)
        if (high === NONE || low === NONE || (checkLines && read + ESCAPE_LENGTH - lineStart > MAX_LINE_LENGTH)) break
        output[written++] = high * 16 + low
        read += ESCAPE_LENGTH
      } else {
        if (!isVisible(code) && read >= whitespaceEnd) {
          // Whitespace is certain to be data only if a visible character follows it.
          for (whitespaceEnd = read; whitespaceEnd < end && isWhitespace(input[whitespaceEnd]); ) whitespaceEnd++
          if (!isVisible(input[whitespaceEnd]) || whitespaceEnd - read > MAX_PENDING_WHITESPACE) break
        }
        if (checkLines && read - lineStart >= MAX_LINE_LENGTH) break
        output[written++] = code
        read++
      }
    }
    this.#column = read - lineStart
    return { read, written }
  }

  /** Whether the pending `=` can still become an escape or a soft line break, with this character next. */
  #continuesEquals(code: number): boolean {
    if (hexValue(code, this.config.ignoreCase) !== NONE) return this.#whitespace.length === 0
    return this.#firstDigit === NONE && (isWhitespace(code) || isLineBreak(code))
  }

  #onText(code: number): void {
    if (!isVisible(code)) this.fail('INVALID_CHARACTER')
    for (const whitespace of this.#whitespace.splice(0)) this.emit(whitespace)
    if (code === EQUALS_SIGN) this.#equalsPosition = this.position
    else this.emit(code)
  }

  #onDigit(code: number): void {
    if (this.#firstDigit === NONE) this.#firstDigit = code
    else {
      this.emit(hexValue(this.#firstDigit, true) * 16 + hexValue(code, true))
      this.#firstDigit = this.#equalsPosition = NONE
    }
  }

  #onWhitespace(code: number): void {
    if (this.#whitespace.length === 0) this.#whitespacePosition = this.position
    if (this.#whitespace.push(code) > MAX_PENDING_WHITESPACE) {
      this.fail('INVALID_LENGTH', `more than ${MAX_PENDING_WHITESPACE} spaces or tabs in a row`)
    }
  }

  #onLineFeed(): void {
    const isSoftBreak = this.#equalsPosition !== NONE
    const hasCr = this.#crPosition !== NONE
    this.#endLine()
    if (!hasCr && this.config.checkLines) this.fail('INVALID_CHARACTER', 'line break must be CRLF, got LF')
    if (isSoftBreak) return
    if (hasCr) this.emit(CARRIAGE_RETURN)
    this.emit(LINE_FEED)
  }

  #onLoneCr(): void {
    this.fail('INVALID_CHARACTER', 'CR is not followed by LF', this.#crPosition)
  }

  /** Handles an `=` that starts neither an escape nor a soft line break, as the character `next` has shown. */
  #onStrayEquals(next: number): void {
    const isLowercase = this.#whitespace.length === 0 && hexValue(next, true) !== NONE
    const reason = isLowercase ? 'escape must be uppercase' : "'=' is not followed by two hex digits or a line break"
    this.fail('INVALID_CHARACTER', reason, this.#equalsPosition)
  }

  #advanceColumn(position: number): void {
    if (++this.#column > MAX_LINE_LENGTH && this.config.checkLines) {
      this.fail('INVALID_LENGTH', `line is longer than ${MAX_LINE_LENGTH} characters`, position)
    }
  }

  #endLine(): void {
    if (this.#whitespace.length > 0 && this.config.checkLines) {
      this.fail('INVALID_CHARACTER', 'whitespace at the end of a line', this.#whitespacePosition)
    }
    this.#whitespace.length = this.#column = 0
    this.#equalsPosition = this.#crPosition = NONE
  }
}
