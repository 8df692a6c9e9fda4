import { HIGHEST_ASCII, HIGHEST_CODE_UNIT, isHighSurrogate, isLowSurrogate } from '../core/basics/characters.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { BaseConfig, badOption } from '../core/config.js'
import type { Format } from '../core/options.js'
import type { Cursor, Shortcut } from '../core/pump/kernel.js'
import {
  highSurrogateOf,
  lowSurrogateOf,
  pointOf,
  readUtf8,
  SIX_BITS,
  sequenceLength,
  utf8Byte,
  utf8Length,
  utf8ToString,
  writeUtf8,
} from '../kernels/utf8.js'
import { type BuiltInConfig, BuiltInDecoder, BuiltInEncoder, builtIn, type Codec } from './built-in.js'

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
const QUESTION_MARK = 0x3f

type Range = readonly [lowest: number, highest: number]

const LEAD_BYTES: Range = [0xc2, 0xf4]
const NEXT_BYTES: Range = [0x80, 0xbf]
/** After these leads the next byte has a narrower range, which keeps out overlong forms, surrogates and too high a point. */
const SECOND_BYTES: Record<number, Range | undefined> = {
  224: [0xa0, 0xbf],
  237: [0x80, 0x9f],
  240: [0x90, 0xbf],
  244: [0x80, 0x8f],
}

function isIn([lowest, highest]: Range, byte: number): boolean {
  return byte >= lowest && byte <= highest
}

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

  leastEncodedSize(byteCount: number): number {
    return Math.floor(byteCount / 3)
  }

  isForeign(): boolean {
    return false
  }

  encodeShortcut(): Shortcut<Uint8Array, string> {
    // Past the longest string, some decoders return an empty one.
    return { make: (data) => utf8ToString(data, data.length) || undefined }
  }

  decodeShortcut(): Shortcut<TextInput, Bytes> {
    return {}
  }

  newEncoder(): Utf8Encoder {
    return new Utf8Encoder(this)
  }

  newDecoder(): Utf8Decoder {
    return new Utf8Decoder(this)
  }
}

/** Bytes to text. */
class Utf8Encoder extends BuiltInEncoder<Utf8Config> {
  #point = 0
  #missing = 0
  #leadAt = 0
  #nextBytes = NEXT_BYTES

  protected runKernel(cursor: Cursor<Uint8Array>): void {
    if (this.#missing === 0) readUtf8(cursor)
  }

  protected onByte(byte: number): void {
    if (this.#missing > 0 && !isIn(this.#nextBytes, byte)) this.#replace()
    if (this.#missing > 0) this.#continue(byte)
    else if (byte <= HIGHEST_ASCII) this.emit(byte)
    else this.#lead(byte)
  }

  protected onEnd(): void {
    if (this.#missing > 0) this.#replace()
  }

  #lead(byte: number): void {
    this.#leadAt = this.position
    this.#missing = sequenceLength(byte) - 1
    this.#point = byte & (SIX_BITS >> this.#missing)
    this.#nextBytes = SECOND_BYTES[byte] ?? NEXT_BYTES
    if (!isIn(LEAD_BYTES, byte)) this.#replace()
  }

  #continue(byte: number): void {
    const point = (this.#point << 6) | (byte & SIX_BITS)
    this.#nextBytes = NEXT_BYTES
    this.#point = point
    if (--this.#missing > 0) return
    this.#point = 0
    if (point > HIGHEST_CODE_UNIT) {
      this.emit(highSurrogateOf(point))
      this.emit(lowSurrogateOf(point))
    } else this.emit(point)
  }

  #replace(): void {
    if (this.config.replacement === 'throw') this.fail('INVALID_CHARACTER', 'invalid UTF-8', this.#leadAt)
    this.#point = 0
    this.#missing = 0
    this.emit(REPLACEMENT)
  }
}

/** Text to bytes. */
class Utf8Decoder extends BuiltInDecoder<Utf8Config> {
  /** The first half of a pair, or 0. */
  #highSurrogate = 0

  protected runKernel(cursor: Cursor): void {
    if (this.#highSurrogate === 0) writeUtf8(cursor)
  }

  protected onChar(code: number): void {
    if (this.#highSurrogate !== 0 && isLowSurrogate(code)) {
      this.#put(pointOf(this.#highSurrogate, code))
      return
    }
    this.onEnd()
    if (isLowSurrogate(code)) this.#replace(this.position)
    else if (isHighSurrogate(code)) this.#highSurrogate = code
    else this.#put(code)
  }

  protected onEnd(): void {
    if (this.#highSurrogate !== 0) this.#replace(this.position - 1)
  }

  #replace(position: number): void {
    const { replacement } = this.config
    if (replacement === 'throw') this.fail('INVALID_CHARACTER', 'lone surrogate', position)
    this.#put(replacement === '?' ? QUESTION_MARK : REPLACEMENT)
  }

  #put(point: number): void {
    const length = utf8Length(point)
    this.#highSurrogate = 0
    for (let i = 0; i < length; i++) this.emit(utf8Byte(point, length, i))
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
