import { HYPHEN } from '../core/basics/characters.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import type { DecodePump } from '../core/pump/decode-pump.js'
import { digitOf } from '../core/pump/scheme.js'
import { MORE_BLANKS } from '../formats/armor/escapes.js'
import type { Dialect } from '../formats/armor/prose.js'
import { UrlBody } from '../formats/data-url/body.js'
import type { UrlHeader } from '../formats/data-url/header.js'
import type { Arguments } from './arguments.js'
import { FooterWatch } from './footer.js'
import { type Garbage, GarbageWatch, garbageOf, type Warnings } from './garbage.js'

/** Headers, escapes and data URLs are made of these, so a custom alphabet that has one of them gets none. */
const FRAMING_CHARACTERS = ':\\%#'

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

  /** Empty if the codec has none. */
  textOption(name: 'prefix' | 'paddingChar'): string {
    return Object(this.codec.config)[name] ?? ''
  }

  get ignoresGarbage(): boolean {
    return this.#garbage !== undefined
  }

  isDigit(code: number): boolean {
    const scheme = directionsOf(this.codec).decoding.builtIn?.scheme
    return scheme !== undefined && digitOf(scheme.values, code) >= 0
  }

  /**
   * Threads know none of the bin's rules, so they get a codec that refuses any text to which one could apply. It skips
   * no garbage. Where a boundary or a footer could pass for digits, it refuses the blanks that each of them has.
   */
  codecForThreads(): EncoderDecoder {
    const { codec } = this
    const refusesHyphens = directionsOf(codec).decoding.builtIn?.isForeign(HYPHEN)
    if (this.isStrict || (refusesHyphens && codec.config.format.id !== 'Base64')) return codec
    return codec.with({ isLenient: false, ignore: '\r\n' })
  }

  /** For text with nothing around it, from `offset` on. */
  openPlain(offset: number): DecodePump {
    const pump = this.#open(this.codec, offset)
    const watchesFooter = this.codec.config.format.id === 'Base64' && !this.isStrict && !this.#garbage
    if (watchesFooter) pump.framing = new FooterWatch(pump)
    return pump
  }

  openUrlBody({ isBase64 }: UrlHeader, offset: number): DecodePump {
    const pump = this.openPlain(offset)
    pump.framing = new UrlBody(pump, isBase64)
    return pump
  }

  openBlockBody(offset: number): DecodePump {
    this.#bodyCodec ??= this.codec.with({ ignore: MORE_BLANKS })
    return this.#open(this.#bodyCodec, offset)
  }

  #open(codec: EncoderDecoder, offset: number): DecodePump {
    const garbage = this.#garbage
    const pump = directionsOf(garbage?.codec ?? codec).decoding.open(offset)
    if (garbage) pump.framing = new GarbageWatch(pump, garbage, this.warnings)
    return pump
  }
}
