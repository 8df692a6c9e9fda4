import type { Cursor } from '../core/pump/kernel.js'
import { digitOf, type Geometry, wholeBits } from '../core/pump/scheme.js'
import { decodePairs, encodePairs } from '../kernels/pairs.js'
import { decodeInTiers, encodeInTiers } from '../kernels/tiers.js'
import { AlphabetConfig, alphabetFormat, type TailOptions } from './alphabet-config.js'
import { BuiltInDecoder, BuiltInEncoder, builtIn, type Codec } from './built-in.js'

/** As many bits as two digits can hold go into each pair, high digit first. A short tail is one digit. */
class BitPairConfig extends AlphabetConfig<TailOptions> {
  get pairBits(): number {
    return wholeBits(this.alphabet.length ** 2)
  }

  protected encodedSize(byteCount: number): number {
    return Math.ceil((byteCount * 16) / this.pairBits)
  }

  protected decodedSize(charCount: number): number {
    return Math.floor((charCount * this.pairBits) / 16)
  }

  protected geometry(): Geometry {
    return { family: 'pairs', groupBytes: this.pairBits, groupChars: 16 }
  }

  newEncoder(): BitPairEncoder {
    return new BitPairEncoder(this)
  }

  newDecoder(): BitPairDecoder {
    return new BitPairDecoder(this)
  }
}

class BitPairEncoder extends BuiltInEncoder<BitPairConfig> {
  readonly #scheme = this.config.scheme
  readonly #pairBits = this.config.pairBits
  #queue = 0
  #queued = 0

  protected runKernel(cursor: Cursor<Uint8Array>): void {
    if (this.#queued === 0) encodeInTiers(this.#scheme, cursor, encodePairs)
  }

  protected onByte(byte: number): void {
    this.#queue = (this.#queue << 8) | byte
    this.#queued += 8
    if (this.#queued < this.#pairBits) return
    this.#queued -= this.#pairBits
    this.#putPair(this.#queue >> this.#queued)
    this.#queue &= (1 << this.#queued) - 1
  }

  protected onEnd(): void {
    const loneBits = this.#scheme.bits
    if (this.#queued > loneBits) this.#putPair(this.#queue << (this.#pairBits - this.#queued))
    else if (this.#queued > 0) this.emit(this.#scheme.digits[this.#queue << (loneBits - this.#queued)])
    this.#queue = this.#queued = 0
  }

  #putPair(pair: number): void {
    const { digits, radix } = this.#scheme
    this.emit(digits[Math.floor(pair / radix)])
    this.emit(digits[pair % radix])
  }
}

class BitPairDecoder extends BuiltInDecoder<BitPairConfig> {
  readonly #scheme = this.config.scheme
  readonly #pairBits = this.config.pairBits
  #queue = 0
  #queued = 0
  /** The first digit of a pair, or -1. */
  #first = -1

  protected runKernel(cursor: Cursor): void {
    if (this.#queued === 0 && this.#first < 0) decodeInTiers(this.#scheme, cursor, decodePairs)
  }

  protected onChar(code: number): void {
    const value = digitOf(this.#scheme.values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    if (this.#first < 0) this.#first = value
    else this.#take(this.#first * this.#scheme.radix + value, this.#pairBits)
  }

  protected onEnd(): void {
    const loneBits = this.#scheme.bits
    const isLone = this.#first >= 0
    // A lone digit has to complete a byte, and a last pair has to hold more than a lone digit could.
    if (isLone ? this.#queued + loneBits < 8 : this.#queued > loneBits) this.fail('INVALID_LENGTH')
    if (isLone) this.#take(this.#first, loneBits)
    if (this.#queue !== 0 && this.config.checkTrailingBits) this.fail('TRAILING_BITS')
    this.#queue = this.#queued = 0
  }

  #take(value: number, bits: number): void {
    if (value >= 1 << bits) this.fail('INVALID_VALUE')
    this.#first = -1
    this.#queue = (this.#queue << bits) | value
    for (this.#queued += bits; this.#queued >= 8; this.#queued -= 8)
      this.emit((this.#queue >> (this.#queued - 8)) & 0xff)
    this.#queue &= (1 << this.#queued) - 1
  }
}

export function bitPairs(name: string, alphabet: string): Codec<TailOptions> {
  return builtIn(new BitPairConfig({}, alphabetFormat(name, name, [2, 2], { alphabet, checkTrailingBits: true })))
}

/** Eleven bits to a pair of characters, with no vowels or look-alikes. Inputs of equal length keep their order. */
export const Base46: Codec<TailOptions> = /* @__PURE__ */ bitPairs(
  'Base46',
  '234567BCDFGHJKMNPQRSTVWXYZbcdfghjkmnpqrstvwxyz',
)
