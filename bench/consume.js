// The feeds, driven by hand, compared with the small class that one would write without them.
import { isSame, seededBytes } from './measure.js'

export const CONSUME_SIZES = [48 << 10]

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const VALUES = Int8Array.from({ length: 128 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)))

class SmallEncoder {
  queue = 0
  queued = 0
  constructor(out) {
    this.out = out
  }
  consume(byte) {
    if ((byte & 255) !== byte) throw new RangeError('Not a byte')
    this.queue = (this.queue << 8) | byte
    for (this.queued += 8; this.queued >= 6; this.queued -= 6) this.out(DIGITS[(this.queue >> (this.queued - 6)) & 63])
  }
}

class SmallDecoder {
  queue = 0
  queued = 0
  constructor(out) {
    this.out = out
  }
  consume(char) {
    const value = VALUES[char.charCodeAt(0)]
    if (!(value >= 0)) throw new RangeError('Not a digit')
    this.queue = (this.queue << 6) | value
    for (this.queued += 6; this.queued >= 8; this.queued -= 8) this.out((this.queue >> (this.queued - 8)) & 255)
  }
}

/** Both sides get the same callback, and each a loop of its own, as it would have in a program. */
export function consumeRows({ Base64 }) {
  const row = (direction, prepare) => ({
    work: `\`feed.consume\`, Base64 ${direction}`,
    peer: 'a class of ten lines',
    prepare(size) {
      const data = seededBytes(size)
      const text = Base64.Default.encode(data)
      const output = new Uint8Array(text.length)
      const state = { count: 0 }
      const [ours, theirs] = prepare(data, text, output, state).map((run) => () => {
        state.count = 0
        run()
        return output.subarray(0, state.count)
      })
      return { ours, theirs, isCorrect: isSame(ours().slice(), theirs()) }
    },
  })
  return [
    row('encode', (data, _text, output, state) => {
      const out = (char) => (output[state.count++] = char.charCodeAt(0))
      const ours = () => {
        const feed = Base64.Default.newEncoderFeed(out)
        for (let i = 0; i < data.length; i++) feed.consume(data[i])
        feed.doFinal()
      }
      const theirs = () => {
        const feed = new SmallEncoder(out)
        for (let i = 0; i < data.length; i++) feed.consume(data[i])
      }
      return [ours, theirs]
    }),
    row('decode', (_data, text, output, state) => {
      const out = (byte) => (output[state.count++] = byte)
      const ours = () => {
        const feed = Base64.Default.newDecoderFeed(out)
        for (let i = 0; i < text.length; i++) feed.consume(text[i])
        feed.doFinal()
      }
      const theirs = () => {
        const feed = new SmallDecoder(out)
        for (let i = 0; i < text.length; i++) feed.consume(text[i])
      }
      return [ours, theirs]
    }),
  ]
}
