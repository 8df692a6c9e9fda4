import { Decoder, Encoder, EncoderDecoder } from 'basefeed'

const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:'

class Base45Config extends EncoderDecoder.Config {
  constructor(options = {}) {
    // A space is a digit here, so whitespace must reach the feed.
    super(options, { name: 'Base45', maxEncodeEmit: 3, maxDecodeEmit: 2, defaults: { isLenient: null } })
    this.reserve(ALPHABET)
  }
  protected encodedSize(bytes: number) {
    return Math.ceil((bytes * 3) / 2)
  }
  protected decodedSize(chars: number) {
    return Math.floor((chars * 2) / 3)
  }
}

class Base45Encoder extends Encoder.Feed {
  #bytes: number[] = []

  protected onByte(byte: number) {
    if (this.#bytes.push(byte) === 2) this.onEnd()
  }
  protected onEnd() {
    const bytes = this.#bytes.splice(0)
    if (bytes.length === 0) return
    const value = bytes.reduce((high, low) => high * 256 + low)
    for (let i = 0; i <= bytes.length; i++) this.emit(ALPHABET.charCodeAt(Math.floor(value / 45 ** i) % 45))
  }
}

class Base45Decoder extends Decoder.Feed {
  #digits: number[] = []

  protected onChar(code: number) {
    const digit = ALPHABET.indexOf(String.fromCharCode(code))
    if (digit < 0) this.fail('INVALID_CHARACTER')
    if (this.#digits.push(digit) === 3) this.onEnd()
  }
  protected onEnd() {
    const digits = this.#digits.splice(0)
    if (digits.length === 0) return
    if (digits.length === 1) this.fail('INVALID_LENGTH')
    const value = digits.reduceRight((high, low) => high * 45 + low)
    if (value >= 256 ** (digits.length - 1)) this.fail('INVALID_VALUE')
    if (digits.length === 3) this.emit(value >> 8)
    this.emit(value & 0xff)
  }
}

class Base45Codec extends EncoderDecoder<Base45Config> {
  protected createEncoder = () => new Base45Encoder(this.config)
  protected createDecoder = () => new Base45Decoder(this.config)
}

/** RFC 9285. */
export const Base45 = new Base45Codec(new Base45Config())
