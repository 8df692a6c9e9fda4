import { badOption, type CoreSettings, paddedGroup } from '../core/config.js'
import { DecoderFeed, EncoderFeed } from '../core/feed.js'
import type { TextInput } from '../core/input.js'
import type { Kernel } from '../core/kernel.js'
import type { Format, PaddingOptions } from '../core/options.js'
import { decodeBits, encodeBits } from '../kernels/bits.js'
import type { Natives } from '../kernels/native.js'
import { digitOf, type Geometry, reverseBits, type Scheme } from '../kernels/scheme.js'
import { decodeInTiers, encodeInTiers, simd } from '../kernels/tiers.js'
import { AlphabetConfig, type AlphabetOptions, alphabetFormat, type TailOptions } from './alphabet-config.js'
import { setKernel } from './built-in.js'

/** The options of a format in which each character stands for a fixed number of bits. */
export interface BitPackingOptions extends AlphabetOptions {
  /** Which end of a byte comes first: the most significant bit (the default) or the least. */
  bitOrder?: 'msb' | 'lsb'
}

/** The options of a bit-packing format whose last group may be short, and is padded. */
export interface PaddedOptions extends BitPackingOptions, TailOptions, PaddingOptions {}

/** The fewest characters that end on a byte, and those bytes. */
function groupOf(alphabet: string): [chars: number, bytes: number] {
  const bits = 31 - Math.clz32(alphabet.length)
  const chars = 8 / (bits & -bits)
  return [chars, (chars * bits) / 8]
}

/** A format that has a default for `padEncoded` is padded. */
export function bitPackingFormat<Options extends PaddedOptions>(
  name: string,
  id: string,
  defaults: Options & { alphabet: string },
): Format<Options> {
  const group = groupOf(defaults.alphabet)
  const padTo = 'padEncoded' in defaults ? group[0] : 0
  return { ...alphabetFormat(name, id, group, { bitOrder: 'msb', ...defaults }), padTo }
}

/** One to six bits a character, as the size of the alphabet decides. */
export class BitPackingConfig<Options extends BitPackingOptions = BitPackingOptions> extends AlphabetConfig<Options> {
  declare readonly bitOrder: 'msb' | 'lsb'

  protected override settle(): string {
    if (this.bitOrder !== 'msb' && this.bitOrder !== 'lsb') throw badOption(this, "bitOrder must be 'msb' or 'lsb'")
    return this.alphabet
  }

  protected encodedSize(byteCount: number): number {
    return Math.ceil((byteCount * 8) / this.scheme.bits)
  }

  protected decodedSize(charCount: number): number {
    return Math.floor((charCount * this.scheme.bits) / 8)
  }

  protected geometry(): Geometry {
    const [groupChars, groupBytes] = groupOf(this.alphabet)
    const padding = paddedGroup(this) > 1 ? (this as CoreSettings).paddingChar?.charCodeAt(0) : 0
    return { family: 'bits', groupBytes, groupChars, padding, isReversed: this.bitOrder === 'lsb' }
  }

  /** The engine's own methods, where it has some for this alphabet. */
  natives?(): Natives

  newEncoder(): BitPackingEncoder {
    return new BitPackingEncoder(this)
  }

  newDecoder(): BitPackingDecoder {
    return new BitPackingDecoder(this)
  }
}

// A group has up to 40 bits, too many for a shift, so both feeds divide by powers of two.

export class BitPackingEncoder extends EncoderFeed<BitPackingConfig> {
  protected readonly scheme: Scheme = this.config.scheme
  #group = 0
  #count = 0

  constructor(config: BitPackingConfig) {
    super(config)
    const { scheme } = this
    const native = config.natives?.().encode
    const whole = (data: Uint8Array, wipes: boolean) =>
      native?.(scheme, data) ?? simd.encodeMessage?.(scheme, data, wipes)
    const kernel: Kernel = (cursor) => this.#count || encodeInTiers(scheme, cursor, encodeBits)
    setKernel(this, kernel, config.lineBreakInterval ? undefined : whole)
  }

  protected put(code: number): void {
    this.emit(code)
  }

  protected onByte(byte: number): void {
    this.#group = this.#group * 256 + (this.scheme.isReversed ? reverseBits(byte) : byte)
    if (++this.#count === this.scheme.groupBytes) this.#putGroup()
  }

  protected onEnd(_isFinal: boolean): void {
    if (this.#count) this.#putGroup()
  }

  #putGroup(): void {
    const { digits, radix } = this.scheme
    const group = this.#group
    let weight = 256 ** this.#count
    this.#group = this.#count = 0
    while (weight > 1) {
      weight /= radix
      this.put(digits[(group / weight) & (radix - 1)])
    }
  }
}

export class BitPackingDecoder extends DecoderFeed<BitPackingConfig> {
  protected readonly scheme: Scheme = this.config.scheme
  /** The digits of this group so far. */
  protected count = 0
  #group = 0

  constructor(config: BitPackingConfig) {
    super(config)
    const { scheme } = this
    const native = config.natives?.().decode
    const whole = (text: TextInput, wipes: boolean) => simd.decodeMessage?.(scheme, text, wipes)
    const kernel: Kernel = (cursor) => this.count || decodeInTiers(scheme, cursor, decodeBits, native)
    setKernel(this, kernel, whole)
  }

  protected onChar(code: number): void {
    const { values, radix, groupChars } = this.scheme
    const value = digitOf(values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    this.#group = this.#group * radix + value
    if (++this.count === groupChars) this.endGroup()
  }

  protected onEnd(_isFinal: boolean): void {
    if (this.count) this.endGroup()
  }

  /** @param lastDigitAt Where the last digit stood, if other characters came after it. */
  protected endGroup(lastDigitAt?: number): void {
    const group = this.#group
    const length = this.count * this.scheme.bits
    const spare = length % 8
    this.#group = this.count = 0
    if (spare >= this.scheme.bits) this.fail('INVALID_LENGTH')
    if (group & ((1 << spare) - 1) && this.config.checkTrailingBits) this.fail('TRAILING_BITS', undefined, lastDigitAt)
    for (let weight = 2 ** (length - 8); weight >= 1; weight /= 256) {
      const byte = (group / weight) & 0xff
      this.emit(this.scheme.isReversed ? reverseBits(byte) : byte)
    }
  }
}
