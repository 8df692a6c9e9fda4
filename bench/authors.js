// A format of two letters for a byte, as an author would write it, compared with a bare loop that makes the same result.
import { isSame, seededBytes } from './measure.js'

export const AUTHOR_SIZES = [64 << 10]

const A = 'a'.charCodeAt(0)

const bareLoop = {
  encode(data) {
    const codes = Buffer.allocUnsafe(2 * data.length)
    for (let i = 0; i < data.length; i++) {
      codes[2 * i] = A + (data[i] >> 4)
      codes[2 * i + 1] = A + (data[i] & 15)
    }
    return codes.toString('latin1')
  },
  decode(text) {
    const bytes = new Uint8Array(text.length / 2)
    for (let i = 0; i < bytes.length; i++) {
      const high = text.charCodeAt(2 * i) - A
      const low = text.charCodeAt(2 * i + 1) - A
      if ((high | low) >>> 4) throw new Error('Bad text')
      bytes[i] = (high << 4) | low
    }
    return bytes
  },
}

function letterCodecs({ Decoder, Encoder, EncoderDecoder }) {
  class Config extends EncoderDecoder.Config {
    encodedSize = (bytes) => 2 * bytes
    decodedSize = (chars) => chars >> 1
  }
  class LetterEncoder extends Encoder.Feed {
    onByte(byte) {
      this.emit(A + (byte >> 4))
      this.emit(A + (byte & 15))
    }
    onEnd() {}
  }
  class LetterDecoder extends Decoder.Feed {
    high = -1
    onChar(code) {
      const digit = code - A
      if (digit >>> 4) this.fail('INVALID_CHARACTER')
      if (this.high >= 0) this.emit((this.high << 4) | digit)
      this.high = this.high < 0 ? digit : -1
    }
    onEnd() {
      if (this.high >= 0) this.fail('INVALID_LENGTH')
    }
  }
  class RunEncoder extends LetterEncoder {
    onRun(input, output) {
      const read = Math.min(input.length, output.length >> 1)
      for (let i = 0; i < read; i++) {
        output[2 * i] = A + (input[i] >> 4)
        output[2 * i + 1] = A + (input[i] & 15)
      }
      return { read, written: 2 * read }
    }
  }
  class RunDecoder extends LetterDecoder {
    onRun(input, output) {
      const most = this.high < 0 ? Math.min(input.length >> 1, output.length) : 0
      let written = 0
      for (; written < most; written++) {
        const high = input[2 * written] - A
        const low = input[2 * written + 1] - A
        if ((high | low) >>> 4) break
        output[written] = (high << 4) | low
      }
      return { read: 2 * written, written }
    }
  }
  const codecOf = (Writer, Reader) => {
    class Codec extends EncoderDecoder {
      createEncoder = () => new Writer(this.config)
      createDecoder = () => new Reader(this.config)
    }
    return new Codec(new Config({}, { name: 'Letters', maxEncodeEmit: 2, maxDecodeEmit: 1 }))
  }
  return { 'feeds alone': codecOf(LetterEncoder, LetterDecoder), 'with `onRun`': codecOf(RunEncoder, RunDecoder) }
}

export function authorRows(lib) {
  return Object.entries(letterCodecs(lib)).flatMap(([label, codec]) =>
    ['encode', 'decode'].map((direction) => ({
      work: `Your own codec, ${label}: ${direction}`,
      peer: 'a bare loop',
      prepare(size) {
        const data = seededBytes(size)
        const input = direction === 'encode' ? data : bareLoop.encode(data)
        const [ours, theirs] = [() => codec[direction](input), () => bareLoop[direction](input)]
        return { ours, theirs, isCorrect: isSame(ours(), theirs()) }
      },
    })),
  )
}
