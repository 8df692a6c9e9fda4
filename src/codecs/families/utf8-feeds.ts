import { isHighSurrogate, isLowSurrogate, MAX_ASCII, MAX_CODE_UNIT } from '../../core/basics/characters.js'
import type { BaseConfig } from '../../core/config.js'
import { DecoderFeed, EncoderFeed } from '../../core/feed.js'
import {
  codePointOf,
  highSurrogateOf,
  lowSurrogateOf,
  readUtf8,
  SIX_BITS,
  sequenceLength,
  utf8Byte,
  utf8Length,
  writeUtf8,
} from '../../kernels/utf8.js'

type Config = BaseConfig<object> & { readonly replacement: string }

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

/** Bytes to text. */
export class Utf8Encoder extends EncoderFeed<Config> {
  #point = 0
  #missing = 0
  #leadAt = 0
  #nextBytes = NEXT_BYTES

  constructor(config: Config) {
    super(config, { onUnit: (byte) => this.onByte(byte), kernel: (cursor) => this.#missing === 0 && readUtf8(cursor) })
  }

  protected onByte(byte: number): void {
    if (this.#missing > 0 && !isIn(this.#nextBytes, byte)) this.#replace()
    if (this.#missing > 0) this.#continue(byte)
    else if (byte <= MAX_ASCII) this.emit(byte)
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
    if (point > MAX_CODE_UNIT) {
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
export class Utf8Decoder extends DecoderFeed<Config> {
  /** The first half of a pair, or 0. */
  #highSurrogate = 0

  constructor(config: Config) {
    super(config, {
      onUnit: (code) => this.onChar(code),
      kernel: (cursor) => this.#highSurrogate === 0 && writeUtf8(cursor),
    })
  }

  protected onChar(code: number): void {
    if (this.#highSurrogate !== 0 && isLowSurrogate(code)) {
      this.#put(codePointOf(this.#highSurrogate, code))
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
