import type { Cursor } from '../core/pump/kernel.js'
import { type BitQueue, digitOf, type Geometry } from '../core/pump/scheme.js'
import { decodeBase91, encodeBase91, pairWidth } from '../kernels/base91.js'
import { decodeInTiers, encodeInTiers } from '../kernels/tiers.js'
import { AlphabetConfig, alphabetFormat, type TailOptions } from './alphabet-config.js'
import { bitPairs } from './bit-pairs.js'
import { BuiltInDecoder, BuiltInEncoder, builtIn, type Codec } from './built-in.js'

/** basE91: 13 or 14 bits to a pair, least significant bit and low digit first. */
class Base91Config extends AlphabetConfig<TailOptions> {
  protected encodedSize(byteCount: number): number {
    // Seven bits that are left over may need a pair, and 13 to a pair is the worst case.
    return Math.ceil((byteCount * 16) / 13)
  }

  override leastEncodedSize(byteCount: number): number {
    return Math.floor((byteCount * 16) / 14)
  }

  protected decodedSize(charCount: number): number {
    return Math.floor((charCount * 7) / 8)
  }

  protected geometry(): Geometry {
    // It has no groups, but a byte never gives more than one pair.
    return { family: 'basE91', groupBytes: 1, groupChars: 2, isStateful: true }
  }

  newEncoder(): Base91Encoder {
    return new Base91Encoder(this)
  }

  newDecoder(): Base91Decoder {
    return new Base91Decoder(this)
  }
}

/** Whether the encoder writes a tail of `count` bits as one digit. */
function isLoneTail(bits: number, count: number): boolean {
  return count <= 7 && bits <= 90
}

class Base91Encoder extends BuiltInEncoder<Base91Config> {
  readonly #queue: BitQueue = { bits: 0, count: 0, lastPair: 0 }
  readonly #scheme = this.config.scheme

  protected runKernel(cursor: Cursor<Uint8Array>): void {
    const queue = this.#queue
    encodeInTiers(this.#scheme, cursor, (scheme) => encodeBase91(scheme, cursor, queue), queue)
  }

  protected onByte(byte: number): void {
    const queue = this.#queue
    queue.bits |= byte << queue.count
    queue.count += 8
    if (queue.count < 14) return
    const width = pairWidth(queue.bits)
    this.#putPair(queue.bits & ((1 << width) - 1))
    queue.bits >>= width
    queue.count -= width
  }

  protected onEnd(): void {
    const queue = this.#queue
    if (!isLoneTail(queue.bits, queue.count)) this.#putPair(queue.bits)
    else if (queue.count > 0) this.emit(this.#scheme.digits[queue.bits])
    queue.bits = queue.count = 0
  }

  #putPair(pair: number): void {
    this.emit(this.#scheme.digits[pair % 91])
    this.emit(this.#scheme.digits[Math.floor(pair / 91)])
  }
}

class Base91Decoder extends BuiltInDecoder<Base91Config> {
  readonly #queue: BitQueue = { bits: 0, count: 0, lastPair: 0 }
  readonly #scheme = this.config.scheme
  /** The first digit of a pair, or -1. */
  #first = -1

  protected runKernel(cursor: Cursor): void {
    const queue = this.#queue
    if (this.#first < 0) decodeInTiers(this.#scheme, cursor, (scheme) => decodeBase91(scheme, cursor, queue), queue)
  }

  protected onChar(code: number): void {
    const value = digitOf(this.#scheme.values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    if (this.#first < 0) {
      this.#first = value
      return
    }
    this.#queue.lastPair = this.#first + value * 91
    this.#take(this.#queue.lastPair, pairWidth(this.#queue.lastPair))
  }

  protected onEnd(): void {
    const queue = this.#queue
    const isLone = this.#first >= 0
    if (isLone && queue.count === 0) this.fail('INVALID_LENGTH')
    if (isLone) this.#take(this.#first, 8 - queue.count)
    const isNeedlessPair = !isLone && isLoneTail(queue.lastPair, pairWidth(queue.lastPair) - queue.count)
    if ((queue.bits !== 0 || isNeedlessPair) && this.config.checkTrailingBits) this.fail('TRAILING_BITS')
    queue.bits = queue.count = queue.lastPair = 0
  }

  #take(value: number, width: number): void {
    const queue = this.#queue
    this.#first = -1
    queue.bits |= value << queue.count
    for (queue.count += width; queue.count >= 8; queue.count -= 8) {
      this.emit(queue.bits & 0xff)
      queue.bits >>= 8
    }
  }
}

function basE91(name: string, punctuation: string): Codec<TailOptions> {
  const alphabet = `ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789${punctuation}`
  return builtIn(new Base91Config({}, alphabetFormat(name, 'basE91', [2, 2], { alphabet, checkTrailingBits: false })))
}

/** Three formats called Base91. None can read another's text, and the mistake may raise no error. */
export const Base91: {
  /** The original basE91. It also reads the longer tail of zanaptak's `Base91Legacy`. */
  readonly Classic: Codec<TailOptions>
  /** zanaptak's: 13 bits to a pair. Inputs of equal length keep their order. */
  readonly Sortable: Codec<TailOptions>
  /** basE91 in the alphabet of Roydl.Text. */
  readonly Roydl: Codec<TailOptions>
} = /* @__PURE__ */ Object.freeze({
  Classic: /* @__PURE__ */ basE91('Base91.Classic', '!#$%&()*+,./:;<=>?@[]^_`{|}~"'),
  Sortable: /* @__PURE__ */ bitPairs(
    'Base91.Sortable',
    '!#$%&()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~',
  ),
  Roydl: /* @__PURE__ */ basE91('Base91.Roydl', '!#$%&()*+,-.:;<=>?@[]^_`{|}~"'),
})
