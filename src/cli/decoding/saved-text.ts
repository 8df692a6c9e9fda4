import { LINE_FEED } from '../../core/basics/characters.js'
import type { UnitArray } from '../../core/basics/input.js'
import { type ErrorDetails, formatMessage, isMalformed } from '../../core/errors.js'
import { type NextOutputBuffer, outputChunks } from '../../core/pump/driver.js'
import { noop } from '../../core/pump/pump.js'
import { hasBeginBoundary } from '../../formats/armor/boundaries.js'
import { UTF8_BOM } from '../../formats/armor/escapes.js'
import { hasArmor } from '../../formats/armor/outside-block.js'
import { base64BodyFilter } from '../../formats/data-url/base64-filter.js'
import { hasDataScheme, readUrlHeader } from '../../formats/data-url/header.js'
import { TextFileReader } from '../../helpers/text-file.js'
import { advised, CONTEXT } from './advice.js'
import { ArmorReader } from './armor-reader.js'
import type { Decoders } from './decoders.js'
import { PercentReader } from './percent-reader.js'
import { pumpReader, type TextReader } from './text-reader.js'
import { stringOfUnits, TextWindow } from './text-window.js'
import { Words } from './words.js'

/** How much of a text shows what kind it is. With -i any text passes for plain, so it looks further. */
const HEAD_SIZE = 16 << 10
const HEAD_SIZE_WITH_GARBAGE = 1 << 20
/** Room for the rest of a boundary that starts in the head, or of the longest header of a data URL. */
const HEAD_MARGIN = 512

/** As in YAML or a server-sent event. Read as a URL, all behind its first comma would be the result. */
const DATA_FIELD = /^\s*data:\s+[^\s,]/

/** Decodes a file as people save it: with a byte order mark, in armor, or as a data URL. */
export class SavedText {
  readonly #decoders: Decoders
  readonly #headSize: number
  readonly #file: TextFileReader
  readonly #window = new TextWindow()
  #reader: TextReader | undefined
  /** Only for text that is not in a block, and only up to the first line that gets the warning. */
  #words: Words | undefined
  #unevenLine: number | undefined
  /** How far the reader has been given the text. */
  #position = 0
  /** What is wrong with the head, unless it turns out to be prose in front of a block. */
  #complaint: string | undefined

  constructor(decoders: Decoders) {
    this.#decoders = decoders
    this.#headSize = decoders.ignoresGarbage ? HEAD_SIZE_WITH_GARBAGE : HEAD_SIZE
    this.#file = new TextFileReader(decoders.codec.name)
  }

  *stage(chunk: Uint8Array, isLast: boolean, room: NextOutputBuffer): Generator<number, void> {
    const window = this.#window
    window.add(this.#file.read(chunk, isLast))
    // The reader stays behind, so that the text around any fault is at hand.
    const end = isLast ? window.end : window.end - CONTEXT
    if (isLast || end >= this.#headSize + HEAD_MARGIN) {
      this.#reader ??= this.#chooseReader()
      const [kept, fresh] = window.pieces(this.#position, end)
      this.#watchWords(kept, this.#position)
      this.#watchWords(fresh, this.#position + kept.length)
      this.#position = end
      yield* this.#reader.read(kept, false, room)
      yield* this.#reader.read(fresh, isLast, room)
      if (isLast) this.#endWords()
    }
    window.keepFrom((this.#reader?.heldFrom ?? this.#position) - 2 * CONTEXT)
  }

  /** The message for `fault`, with a line and a column for its position. */
  explain(fault: ErrorDetails): string {
    const isInBlock = this.#reader?.hasBegun ?? false
    if (this.#complaint && !isInBlock) return this.#complaint
    const window = this.#window
    const { position } = fault
    const start = Math.max(window.start, position - CONTEXT)
    const text = window.slice(start, position + CONTEXT)
    const context = {
      text,
      index: position - start,
      isInBlock,
      lead: this.#reader?.lead,
      isEscaped: this.#reader?.isEscaped,
    }
    return formatMessage(advised(fault, context, this.#decoders), window.placeOf(position))
  }

  #watchWords(piece: UnitArray, start: number): void {
    const index = this.#words?.findUneven(piece) ?? -1
    if (index < 0) return
    this.#words = undefined
    this.#unevenLine = this.#window.lineNumberAt(start + index)
  }

  /** The warning comes last, so that the order of the warnings does not depend on where reads were cut. */
  #endWords(): void {
    this.#watchWords(Uint8Array.of(LINE_FEED), this.#position)
    const line = this.#unevenLine
    if (line === undefined) return
    this.#decoders.warnings.add(`line ${line} has uneven words: if one is a name or an offset, the result is wrong`)
  }

  #chooseReader(): TextReader {
    const decoders = this.#decoders
    if (decoders.isStrict) return pumpReader(decoders.openPlain(0))
    if (stringOfUnits(this.#window.slice(0, UTF8_BOM.length)) === UTF8_BOM) {
      this.#position = UTF8_BOM.length
      this.#window.skipMark(UTF8_BOM.length)
    }
    const start = this.#position
    if (decoders.isUnframed) return pumpReader(decoders.openPlain(start))
    try {
      return this.#readerWithoutArmor(start) ?? new ArmorReader(decoders, start)
    } catch (error) {
      if (!isMalformed(error)) throw error
      this.#complaint = this.explain(error.details)
      return new ArmorReader(decoders, start)
    }
  }

  /** Steps aside if the head shows armor, and throws if it is no encoded text either. */
  #readerWithoutArmor(start: number): TextReader | undefined {
    const decoders = this.#decoders
    const units = this.#window.slice(start, this.#headSize + HEAD_MARGIN)
    const head = stringOfUnits(units)
    if (hasBeginBoundary(head)) return undefined
    const url = decoders.dialect.isBase64 && hasDataScheme(units) ? readUrlHeader(units) : undefined
    if (url && (url.isBase64 || url.mediaType || !DATA_FIELD.test(head))) {
      this.#position += url.bodyStart
      if (!url.isBase64) return new PercentReader(this.#position)
      this.#words = Words.of(decoders, true)
      return pumpReader(decoders.openPlain(this.#position, base64BodyFilter))
    }
    if (hasArmor(head, decoders.dialect)) return undefined
    const hasMoreToSearch = !decoders.ignoresGarbage && this.#window.end > HEAD_SIZE
    if (hasMoreToSearch) this.#tryAsPlain(units.subarray(0, HEAD_SIZE), start)
    this.#words = Words.of(decoders, false)
    return pumpReader(decoders.openPlain(start))
  }

  #tryAsPlain(head: UnitArray, start: number): void {
    for (const _ of outputChunks(this.#decoders.openPlain(start), head, false, noop));
  }
}
