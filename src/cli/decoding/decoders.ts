import { HYPHEN, SPACE, TAB } from '../../core/basics/characters.js'
import { directionsOf, type EncoderDecoder } from '../../core/codec.js'
import { digitValue } from '../../core/pump/codec-tables.js'
import type { DecodePump } from '../../core/pump/decode-pump.js'
import { isForeignCharacter } from '../../core/pump/direction.js'
import type { FilterFactory } from '../../core/pump/input-filter.js'
import type { Dialect } from '../../formats/armor/dialect.js'
import { EXTRA_WHITESPACE } from '../../formats/armor/escapes.js'
import type { Arguments } from '../arguments.js'
import { FooterWatcher } from './footer.js'
import { type Garbage, GarbageWatcher, garbageOf, type Warnings } from './garbage.js'

/** Headers, escapes and data URLs are made of these, so a custom alphabet that has one of them gets none. */
const FRAMING_CHARACTERS = ':\\%#'

const FORM_FEED = 0x0c
const BLANKS = [SPACE, TAB, FORM_FEED]

/** Opens the pump for each kind of text, with the bin's rules in front of the chosen codec. */
export class Decoders {
  readonly codec: EncoderDecoder
  readonly isStrict: boolean
  readonly hasOwnAlphabet: boolean
  readonly dialect: Dialect
  readonly warnings: Warnings = new Set()
  readonly #garbage: Garbage | undefined
  #bodyCodec: EncoderDecoder | undefined

  constructor(codec: EncoderDecoder, { isStrict, ignoresGarbage, alphabet }: Arguments) {
    this.codec = codec
    this.isStrict = isStrict
    this.hasOwnAlphabet = alphabet !== undefined
    this.#garbage = ignoresGarbage ? garbageOf(codec) : undefined
    const isBase64 =
      codec.config.format.id === 'Base64' && ![...FRAMING_CHARACTERS].some((char) => this.isDigit(char.charCodeAt(0)))
    this.dialect = { isBase64, readsUuencode: isBase64, hasHyphenDigit: this.isDigit(HYPHEN) }
    if (ignoresGarbage) this.dialect.isGarbage = (text) => ![...text].some((char) => this.isDigit(char.charCodeAt(0)))
  }

  /** Where whitespace is data, a boundary line or a data URL may be data too. */
  get isUnframed(): boolean {
    return this.codec.config.isLenient === null
  }

  /** Whether a blank between two groups is passed over, and is no data. */
  get skipsBlanks(): boolean {
    return this.codec.config.isLenient === true && !this.isDigit(SPACE)
  }

  /** Empty if the codec has none. */
  textOption(name: 'prefix' | 'paddingChar'): string {
    return Object(this.codec.config)[name] ?? ''
  }

  get ignoresGarbage(): boolean {
    return this.#garbage !== undefined
  }

  isDigit(code: number): boolean {
    const tables = directionsOf(this.codec).decoding.tables
    return tables !== undefined && digitValue(tables.values, code) >= 0
  }

  /** Whether the character is passed over between two words: as a blank, or as garbage. */
  cutsWords(code: number): boolean {
    if (BLANKS.includes(code)) return true
    return this.ignoresGarbage && isForeignCharacter(directionsOf(this.codec).decoding, code)
  }

  /**
   * Threads know none of the bin's rules, so they get a codec that refuses any text to which one could apply. It skips
   * no garbage, and refuses the blanks that a boundary, a footer and uneven words all have.
   */
  codecForThreads(): EncoderDecoder {
    return this.isStrict || this.isUnframed ? this.codec : this.codec.with({ isLenient: false, ignore: '\r\n' })
  }

  /** For text with nothing around it, from `offset` on. */
  openPlain(offset: number, ...inFront: FilterFactory[]): DecodePump {
    const watchesFooter = this.codec.config.format.id === 'Base64' && !this.isStrict && !this.#garbage
    if (watchesFooter) inFront.push((next, pump) => new FooterWatcher(next, pump))
    return this.#open(this.codec, offset, inFront)
  }

  openBlockBody(offset: number): DecodePump {
    this.#bodyCodec ??= this.codec.with({ ignore: EXTRA_WHITESPACE })
    return this.#open(this.#bodyCodec, offset)
  }

  #open(codec: EncoderDecoder, offset: number, inFront: FilterFactory[] = []): DecodePump {
    const garbage = this.#garbage
    // Garbage is dropped last, so that it still breaks a boundary line or a prefix.
    const behind: FilterFactory[] = garbage
      ? [(next, pump) => new GarbageWatcher(next, pump, garbage, this.warnings)]
      : []
    const { decoding } = directionsOf(garbage?.codec ?? codec)
    return decoding.open({ offset, filters: (own) => [...inFront, ...own, ...behind] })
  }
}
