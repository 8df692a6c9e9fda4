import type { NativeTier } from '../core/basics/backend.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { badOption } from '../core/config.js'
import { type Format, type PaddingOptions, paddedGroup } from '../core/options.js'
import type { Cursor, Shortcut } from '../core/pump/kernel.js'
import { digitOf, type Geometry, reverseBits, type Scheme, wholeBits } from '../core/pump/scheme.js'
import { decodeBits, encodeBits } from '../kernels/bits.js'
import { decodeShortcut, encodeShortcut } from '../kernels/shortcuts.js'
import { decodeInTiers, encodeInTiers, SHORTEST_NATIVE_RUN } from '../kernels/tiers.js'
import { AlphabetConfig, type AlphabetOptions, alphabetFormat, type TailOptions } from './alphabet-config.js'
import { BuiltInDecoder, BuiltInEncoder } from './built-in.js'

/** The options of a format in which each character stands for a fixed number of bits. */
export interface BitPackingOptions extends AlphabetOptions {
  /** Which end of a byte comes first: the most significant bit (the default) or the least. */
  bitOrder?: 'msb' | 'lsb'
}

/** The options of a bit-packing format whose last group may be short, and is padded. */
export interface PaddedOptions extends BitPackingOptions, TailOptions, PaddingOptions {}

/** The fewest characters that end on a byte, and those bytes. */
function groupOf(alphabet: string): [chars: number, bytes: number] {
  const bits = wholeBits(alphabet.length)
  let chars = 1
  while ((chars * bits) % 8 !== 0) chars++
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
  declare readonly paddingChar?: string | null

  protected override settle(): void {
    if (this.bitOrder !== 'msb' && this.bitOrder !== 'lsb') throw badOption(this, "bitOrder must be 'msb' or 'lsb'")
  }

  protected encodedSize(byteCount: number): number {
    return Math.ceil((byteCount * 8) / wholeBits(this.alphabet.length))
  }

  protected decodedSize(charCount: number): number {
    return Math.floor((charCount * wholeBits(this.alphabet.length)) / 8)
  }

  protected geometry(): Geometry {
    const [groupChars, groupBytes] = groupOf(this.alphabet)
    const padding = paddedGroup(this) > 1 ? this.paddingChar?.charCodeAt(0) : 0
    return { family: 'bits', groupBytes, groupChars, padding, isReversed: this.bitOrder === 'lsb' }
  }

  /** The engine's own methods, where it has some for this alphabet. */
  nativeTier?(): NativeTier | undefined

  /** For a format whose framing has to see even some texts that are all digits: tells the others. */
  protected plainnessTest?(): ((text: TextInput) => boolean) | undefined

  override encodeShortcut(): Shortcut<Uint8Array, string> {
    return this.lineBreakInterval > 0 ? {} : encodeShortcut(this.scheme, this.nativeTier?.(), this.backFillBuffers)
  }

  override decodeShortcut(): Shortcut<TextInput, Bytes> {
    return decodeShortcut(this.scheme, this.nativeTier?.(), this.backFillBuffers, this.plainnessTest?.())
  }

  newEncoder(): BitPackingEncoder {
    return new BitPackingEncoder(this)
  }

  newDecoder(): BitPackingDecoder {
    return new BitPackingDecoder(this)
  }
}

// A group has up to 40 bits, too many for a shift, so both feeds divide by powers of two.

export class BitPackingEncoder extends BuiltInEncoder<BitPackingConfig> {
  protected readonly scheme: Scheme = this.config.scheme
  #group = 0
  #weight = 1
  #count = 0

  protected runKernel(cursor: Cursor<Uint8Array>): void {
    if (this.#count === 0) encodeInTiers(this.scheme, cursor, encodeBits)
  }

  protected onByte(byte: number): void {
    this.#group = this.#group * 256 + (this.scheme.isReversed ? reverseBits(byte) : byte)
    this.#weight *= 256
    if (++this.#count === this.scheme.groupBytes) this.#endGroup()
  }

  protected onEnd(_isFinal: boolean): void {
    this.#endGroup()
  }

  protected putDigit(code: number): void {
    this.emit(code)
  }

  #endGroup(): void {
    const { digits, radix } = this.scheme
    const group = this.#group
    let weight = this.#weight
    this.#group = 0
    this.#weight = 1
    this.#count = 0
    while (weight > 1) {
      weight /= radix
      this.putDigit(digits[(group / weight) & (radix - 1)])
    }
  }
}

export class BitPackingDecoder extends BuiltInDecoder<BitPackingConfig> {
  protected readonly scheme: Scheme = this.config.scheme
  /** The digits of this group so far. */
  protected count = 0
  #group = 0
  #weight = 1
  #native: NativeTier | undefined

  protected runKernel(cursor: Cursor): void {
    if (this.count > 0) return
    if (cursor.end - cursor.at > SHORTEST_NATIVE_RUN && !cursor.wasRefusedNatively) {
      this.#native ??= this.config.nativeTier?.()
      this.#native?.kernel?.(cursor)
      cursor.wasRefusedNatively ||= !this.#native
    }
    decodeInTiers(this.scheme, cursor, decodeBits)
  }

  protected onChar(code: number): void {
    const { values, radix, groupChars } = this.scheme
    const value = digitOf(values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    this.#group = this.#group * radix + value
    this.#weight *= radix
    if (++this.count === groupChars) this.endGroup()
  }

  protected onEnd(_isFinal: boolean): void {
    this.endGroup()
  }

  /** @param lastDigitAt Where the last digit stood, if other characters came after it. */
  protected endGroup(lastDigitAt?: number): void {
    const { bits, groupChars, isReversed } = this.scheme
    const group = this.#group
    const spareBits = (this.count * bits) % 8
    let weight = this.#weight
    this.#group = 0
    this.#weight = 1
    this.count = 0
    if (spareBits >= bits) this.fail('INVALID_LENGTH', groupChars === 2 ? 'an odd number of digits ends' : undefined)
    if (this.config.checkTrailingBits && group % (1 << spareBits) !== 0)
      this.fail('TRAILING_BITS', undefined, lastDigitAt)
    while (weight >= 256) {
      weight /= 256
      const byte = (group / weight) & 0xff
      this.emit(isReversed ? reverseBits(byte) : byte)
    }
  }
}
