// Custom codecs whose parts a test can replace.
import { Decoder, Encoder, EncoderDecoder } from 'basefeed'

export const LETTERS = 'abcdefghijklmnop'
export const A = LETTERS.charCodeAt(0)
export const isLetter = (code) => code >= A && code < A + 16

/**
 * A correct codec that writes two letters for each byte. `parts.encoder` and `parts.decoder` replace methods of the
 * feeds, and `parts.extend` returns a subclass of the config.
 */
export function letters(parts = {}) {
  const { format, encodedSize = (n) => 2 * n, decodedSize = (n) => n >> 1, reserved = LETTERS } = parts
  class Config extends EncoderDecoder.Config {
    constructor(options) {
      super(options, { name: 'Letters', maxEncodeEmit: 2, maxDecodeEmit: 1, ...format })
      this.reserve(reserved)
    }
  }
  class EncoderFeed extends Encoder.Feed {
    onByte(byte) {
      this.emit(this.letterOf(byte >> 4))
      this.emit(this.letterOf(byte & 15))
    }
    letterOf(digit) {
      return A + digit
    }
    onEnd() {}
  }
  class DecoderFeed extends Decoder.Feed {
    onChar(code) {
      const digit = this.digitOf(code)
      if (digit < 0) this.fail('INVALID_CHARACTER')
      if (this.high === undefined) this.high = digit
      else {
        this.emit(this.high * 16 + digit)
        this.high = undefined
      }
    }
    digitOf(code) {
      return isLetter(code) ? code - A : -1
    }
    onEnd() {
      if (this.high !== undefined) this.fail('INVALID_LENGTH')
    }
  }
  Object.assign(Config.prototype, { encodedSize, decodedSize })
  Object.assign(EncoderFeed.prototype, parts.encoder)
  Object.assign(DecoderFeed.prototype, parts.decoder)
  class Codec extends EncoderDecoder {
    createEncoder = () => new EncoderFeed(this.config)
    createDecoder = () => new DecoderFeed(this.config)
  }
  return new Codec(new (parts.extend?.(Config) ?? Config)({}))
}

/** A correct `onRun` for the encoder of `letters`. */
export function encodeRun(input, output) {
  const read = Math.min(input.length, output.length >> 1)
  for (let i = 0; i < read; i++) {
    output[2 * i] = A + (input[i] >> 4)
    output[2 * i + 1] = A + (input[i] & 15)
  }
  return { read, written: 2 * read }
}

/** A correct `onRun` for the decoder of `letters`. A test can break it by passing a wrong `digitOf`. */
export function decodeRun(input, output, digitOf = (code) => (isLetter(code) ? code - A : -1)) {
  const maxBytes = this.high === undefined ? Math.min(input.length >> 1, output.length) : 0
  let written = 0
  for (; written < maxBytes; written++) {
    const high = digitOf(input[2 * written])
    const low = digitOf(input[2 * written + 1])
    if (high < 0 || low < 0) break
    output[written] = high * 16 + low
  }
  return { read: 2 * written, written }
}

/** A codec that buffers all input until the end. `encode` and `decode` get it as an array, with the feed as `this`. */
export function allAtEnd({ encode, decode, format, ...parts }) {
  const buffering = (onUnit, convert) => ({
    [onUnit](unit) {
      this.buffered ??= []
      this.buffered.push(unit)
    },
    onEnd() {
      const units = this.buffered?.splice(0) ?? []
      if (units.length > 0 || !this.hasEnded) for (const unit of convert.call(this, units)) this.emit(unit)
      this.hasEnded = true
    },
  })
  return letters({
    ...parts,
    format: { maxEncodeEmit: Infinity, maxDecodeEmit: Infinity, ...format },
    encoder: buffering('onByte', encode),
    decoder: buffering('onChar', decode),
  })
}
