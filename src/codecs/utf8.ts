import { BaseConfig, badOption } from '../core/config.js'
import { DecoderFeed, EncoderFeed } from '../core/feed.js'
import type { Format } from '../core/options.js'
import { readUtf8, utf8Length, utf8ToString, writeUtf8 } from '../kernels/utf8.js'
import { type BuiltInConfig, builtIn, type Codec, setKernel } from './built-in.js'

/** The options of `UTF8`. */
export interface Utf8Options {
  /**
   * What becomes of ill-formed input. `'U+FFFD'` (the default) replaces it as WHATWG does; `'?'` differs only in
   * writing `?` for a lone surrogate; `'throw'` makes it an error.
   */
  replacement?: 'U+FFFD' | '?' | 'throw'
  /** Whether scratch buffers that held data are zeroed before a call returns or throws. On by default. */
  backFillBuffers?: boolean
}

const REPLACEMENT = 0xfffd

class Utf8Config extends BaseConfig<Utf8Options> implements BuiltInConfig {
  declare readonly replacement: string

  constructor(options: Utf8Options, format: Format<Utf8Options>) {
    super(options, format)
    // Every character is data here, so of the common settings only one is an option.
    for (const key of ['isLenient', 'ignore', 'lineBreakInterval', 'lineSeparator', 'lineBreakResetOnFlush']) {
      if (key in options) throw new TypeError(`${format.name} has no option '${key}'`)
      Object.defineProperty(this, key, { enumerable: false })
    }
    if (!['U+FFFD', '?', 'throw'].includes(this.replacement)) {
      throw badOption(this, "replacement must be 'U+FFFD', '?' or 'throw'")
    }
  }

  protected encodedSize(byteCount: number): number {
    return byteCount
  }

  protected decodedSize(charCount: number): number {
    return charCount * 3
  }

  newEncoder(): Utf8Encoder {
    return new Utf8Encoder(this)
  }

  newDecoder(): Utf8Decoder {
    return new Utf8Decoder(this)
  }
}

/** Bytes to text. */
class Utf8Encoder extends EncoderFeed<Utf8Config> {
  #point = 0
  #missing = 0
  #leadAt = 0
  /** The range of the next byte. After some leads it is narrower, which keeps out overlong forms and surrogates. */
  #lowest = 0x80
  #highest = 0xbf

  constructor(config: Utf8Config) {
    super(config)
    setKernel(this, (cursor) => this.#missing || readUtf8(cursor), utf8ToString)
  }

  protected onByte(byte: number): void {
    if (this.#missing && (byte < this.#lowest || byte > this.#highest)) this.#replace()
    if (this.#missing) this.#continue(byte)
    else if (byte < 0x80) this.emit(byte)
    else this.#lead(byte)
  }

  protected onEnd(): void {
    if (this.#missing) this.#replace()
  }

  #lead(byte: number): void {
    this.#leadAt = this.position
    this.#missing = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3
    this.#point = byte & (0x3f >> this.#missing)
    this.#lowest = byte === 0xe0 ? 0xa0 : byte === 0xf0 ? 0x90 : 0x80
    this.#highest = byte === 0xed ? 0x9f : byte === 0xf4 ? 0x8f : 0xbf
    if (byte < 0xc2 || byte > 0xf4) this.#replace()
  }

  #continue(byte: number): void {
    const point = (this.#point << 6) | (byte & 0x3f)
    this.#lowest = 0x80
    this.#highest = 0xbf
    this.#point = --this.#missing && point
    if (this.#missing) return
    if (point > 0xffff) this.emit(0xd7c0 + (point >> 10))
    this.emit(point > 0xffff ? 0xdc00 | (point & 0x3ff) : point)
  }

  #replace(): void {
    if (this.config.replacement === 'throw') this.fail('INVALID_CHARACTER', 'invalid UTF-8', this.#leadAt)
    this.#point = this.#missing = 0
    this.emit(REPLACEMENT)
  }
}

/** Text to bytes. */
class Utf8Decoder extends DecoderFeed<Utf8Config> {
  #highSurrogate = 0

  constructor(config: Utf8Config) {
    super(config)
    setKernel(this, (cursor) => this.#highSurrogate || writeUtf8(cursor))
  }

  protected onChar(code: number): void {
    const isLow = code >> 10 === 0x37
    if (this.#highSurrogate && isLow) {
      this.#put(((this.#highSurrogate - 0xd7c0) << 10) | (code & 0x3ff))
      return
    }
    this.onEnd()
    if (isLow) this.#replace(this.position)
    else if (code >> 10 === 0x36) this.#highSurrogate = code
    else this.#put(code)
  }

  protected onEnd(): void {
    if (this.#highSurrogate) this.#replace(this.position - 1)
  }

  #replace(position: number): void {
    const { replacement } = this.config
    if (replacement === 'throw') this.fail('INVALID_CHARACTER', 'lone surrogate', position)
    this.#put(replacement === '?' ? 0x3f : REPLACEMENT)
  }

  #put(point: number): void {
    const length = utf8Length(point)
    this.#highSurrogate = 0
    this.emit(length === 1 ? point : ((0xf00 >> length) & 0xff) | (point >> (6 * length - 6)))
    for (let shift = 6 * length - 12; shift >= 0; shift -= 6) this.emit(0x80 | ((point >> shift) & 0x3f))
  }
}

function utf8(): Codec<Utf8Options> {
  const format: Format<Utf8Options> = {
    name: 'UTF8',
    maxEncodeEmit: 2,
    maxDecodeEmit: 6,
    isAscii: false,
    defaults: { replacement: 'U+FFFD', isLenient: null },
    strict: Object.freeze({ replacement: 'throw' }),
  }
  return builtIn(new Utf8Config({}, format))
}

/** Its text side is the string: decoding gives UTF-8 bytes, and encoding reads them. A byte order mark is data. */
export const UTF8: Codec<Utf8Options> = /* @__PURE__ */ utf8()
