import type { BlockStart } from './block-start.js'
import type { Boundary } from './boundaries.js'
import { countBase64Characters, findChecksumLine } from './checksum.js'
import { DAMAGED_BOUNDARY, type Diagnosis, LOST_BACKSLASHES } from './diagnosis.js'
import type { Dialect } from './dialect.js'
import {
  decodeNoBreakSpaces,
  decodeUtf8Spaces,
  startsWithLostEscape,
  unescapeBody,
  unescapeLineBreaks,
  unescapeSlashes,
} from './escapes.js'
import { startsWithQuotedHeader } from './headers.js'
import { startOfLastLine, startsWithSimilar } from './line-prefix.js'

/** How much of the end of a body is searched for a checksum line or a line prefix. It covers several lines of Base64. */
export const MAX_BODY_END_LENGTH = 512

/** What was found in the last characters of a body, before the END boundary. */
export interface BodyEnd {
  /**
   * The length of the checksum line and of the text after it, neither of which is decoded. It is 0 with no checksum.
   */
  checksumSuffixLength: number
  checksumLine?: string
  diagnosis?: Diagnosis
  /** The length of the line prefix before the END boundary, if the block must be rejected because of it. */
  prefixLength?: number
}

/** Prepares the text between a block's headers and its END boundary for the decoder, one input chunk at a time. */
export class Body {
  readonly begin: Boundary
  readonly #dialect: Dialect
  readonly #start: BlockStart
  readonly #mayHaveChecksum: boolean
  /** Whether the body starts like `\n` without its backslash, and has had no whitespace so far. */
  #mayLackBackslashes: boolean
  /** The number of digits and padding characters so far. They are counted only if the body may have a checksum. */
  #characterCount = 0
  /** The start of the current line. It is tracked after the first line break, if the BEGIN line has a prefix. */
  #currentLine: string | undefined

  constructor(begin: Boundary, start: BlockStart, dialect: Dialect) {
    this.begin = begin
    this.#dialect = dialect
    this.#start = start
    this.#mayHaveChecksum = dialect.isBase64 && begin.style === 'pgp'
    this.#mayLackBackslashes = dialect.isBase64 && !start.headers && startsWithLostEscape(start.bodyPreview)
  }

  /**
   * Returns the text to decode, which is as long as `chunk`. The chunk must not end inside a two-character sequence.
   */
  textToDecode(chunk: string): string {
    if (this.#mayLackBackslashes && /\s/.test(chunk)) this.#mayLackBackslashes = false
    if (this.begin.linePrefix) this.#currentLine = this.#currentLineAfter(chunk)
    const text = this.#normalize(chunk)
    if (this.#mayHaveChecksum) this.#characterCount += countBase64Characters(text)
    return text
  }

  /** Whether the decoder would skip this prefix on every line, and so still produce the right bytes. */
  isSkippedByDecoder(prefix: string): boolean {
    const { isGarbage, isBase64 } = this.#dialect
    // Test all ten digits in place of each number, because a number in the prefix may differ from line to line.
    if (!isGarbage?.(prefix.replace(/\d+/g, '0123456789'))) return false
    // A header with a prefix is not recognized, so it would be decoded as data.
    return !(isBase64 && startsWithQuotedHeader(this.#start.bodyPreview))
  }

  /** Examines the end of the body. `rest` is all of the body that has not been passed to `textToDecode` yet. */
  inspectEnd(rest: string): BodyEnd {
    const prefix = this.#endLinePrefix(rest)
    if (prefix && !this.isSkippedByDecoder(prefix)) return { checksumSuffixLength: 0, prefixLength: prefix.length }
    if (this.#mayLackBackslashes && rest.endsWith('n') && !/\s/.test(rest)) {
      return { checksumSuffixLength: 0, diagnosis: LOST_BACKSLASHES }
    }
    const { hasHyphenDigit } = this.#dialect
    if (!hasHyphenDigit && !this.#mayHaveChecksum) return { checksumSuffixLength: 0 }

    const { hasEscapedLineBreaks } = this.#start
    const endTextStart = Math.max(0, rest.length - MAX_BODY_END_LENGTH)
    const endText = this.#withRealLineBreaks(decodeUtf8Spaces(rest.slice(endTextStart, rest.length - prefix.length)))
    if (hasHyphenDigit && /[\r\n]-+$/.test(endText)) return { checksumSuffixLength: 0, diagnosis: DAMAGED_BOUNDARY }
    const countBefore = (index: number): number =>
      this.#characterCount + countBase64Characters(this.#normalize(rest.slice(0, endTextStart + index)))
    const lineStart = this.#mayHaveChecksum ? findChecksumLine(endText, countBefore) : -1
    if (lineStart < 0) return { checksumSuffixLength: 0 }
    const line = endText.slice(lineStart).trimEnd()
    return {
      checksumSuffixLength: rest.length - endTextStart - lineStart,
      checksumLine: hasEscapedLineBreaks ? unescapeSlashes(line) : line,
    }
  }

  #normalize(chunk: string): string {
    return decodeNoBreakSpaces(this.#start.hasEscapedLineBreaks ? unescapeBody(chunk) : chunk)
  }

  #withRealLineBreaks(text: string): string {
    return this.#start.hasEscapedLineBreaks ? unescapeLineBreaks(text) : text
  }

  /** The text before the END boundary on its line, if the BEGIN line starts with similar text. Otherwise it is empty. */
  #endLinePrefix(rest: string): string {
    const { linePrefix } = this.begin
    const line = linePrefix && this.#currentLineAfter(rest)
    return line && startsWithSimilar(linePrefix, line) ? line : ''
  }

  #currentLineAfter(chunk: string): string | undefined {
    const start = startOfLastLine(this.#withRealLineBreaks(chunk))
    const line = start < 0 ? this.#currentLine?.concat(chunk.slice(0, MAX_BODY_END_LENGTH)) : chunk.slice(start)
    return line?.slice(0, MAX_BODY_END_LENGTH)
  }
}
