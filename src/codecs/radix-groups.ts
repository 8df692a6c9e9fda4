import type { DecodePump } from '../core/pump/decode-pump.js'
import type { Framing } from '../core/pump/framing.js'
import type { Cursor } from '../core/pump/kernel.js'
import { digitOf, type Geometry, ZERO_DIGIT } from '../core/pump/scheme.js'
import { decodeRadix, encodeRadix } from '../kernels/radix.js'
import { decodeInTiers, encodeInTiers } from '../kernels/tiers.js'
import { AlphabetConfig, type AlphabetOptions, alphabetFormat } from './alphabet-config.js'
import { BuiltInDecoder, BuiltInEncoder, builtIn, type Codec } from './built-in.js'
import { SeparatorFraming, type SeparatorOptions, skipValueOf, withSeparatorOption } from './separators.js'

/**
 * Each group of bytes is one big-endian number, written high digit first. A tail of n bytes is filled with zeros and
 * cut to n + 1 digits.
 */
export class RadixConfig<Options extends AlphabetOptions = AlphabetOptions> extends AlphabetConfig<Options> {
  declare readonly allowPartialGroup?: boolean

  protected encodedSize(byteCount: number): number {
    const { groupBytes, groupChars } = this.scheme
    return Math.ceil((byteCount * groupChars) / groupBytes)
  }

  protected decodedSize(charCount: number): number {
    const { groupBytes, groupChars } = this.scheme
    return Math.floor((charCount * groupBytes) / groupChars)
  }

  protected geometry(): Geometry {
    const isWord = this.alphabet.length === 85
    return { family: 'radix', groupBytes: isWord ? 4 : 1, groupChars: isWord ? 5 : 3 }
  }

  newEncoder(): RadixEncoder {
    return new RadixEncoder(this)
  }

  newDecoder(): RadixDecoder {
    return new RadixDecoder(this)
  }
}

export class RadixEncoder extends BuiltInEncoder<RadixConfig> {
  readonly #scheme = this.config.scheme
  #group = 0
  #count = 0

  protected runKernel(cursor: Cursor<Uint8Array>): void {
    if (this.#count === 0) encodeInTiers(this.#scheme, cursor, encodeRadix)
  }

  protected onByte(byte: number): void {
    const { groupBytes, groupChars, hasZeroDigit } = this.#scheme
    this.#group = this.#group * 256 + byte
    if (++this.#count < groupBytes) return
    if (hasZeroDigit && this.#group === 0) this.emit(ZERO_DIGIT)
    else this.#putDigits(this.#group, groupChars)
    this.#group = this.#count = 0
  }

  protected onEnd(_isFinal: boolean): void {
    if (this.#count === 0) return
    if (this.config.allowPartialGroup === false)
      this.fail('INVALID_LENGTH', 'the data is no multiple of 4 bytes: it ends')
    this.#putDigits(this.#group * 256 ** (this.#scheme.groupBytes - this.#count), this.#count + 1)
    this.#group = this.#count = 0
  }

  #putDigits(group: number, count: number): void {
    const { groupChars, digits, radix } = this.#scheme
    let weight = 1
    for (let i = 1; i < groupChars; i++) weight *= radix
    for (let i = 0; i < count; i++, weight /= radix) this.emit(digits[Math.floor(group / weight) % radix])
  }
}

export class RadixDecoder extends BuiltInDecoder<RadixConfig> {
  readonly #scheme = this.config.scheme
  readonly #groupCount = 256 ** this.#scheme.groupBytes
  #group = 0
  #count = 0
  #lastDigitAt = 0

  protected runKernel(cursor: Cursor): void {
    if (this.#count === 0) decodeInTiers(this.#scheme, cursor, decodeRadix)
  }

  protected onChar(code: number): void {
    this.takeDigit(code, this.position)
  }

  protected takeDigit(code: number, position: number): void {
    const { values, radix, groupBytes, groupChars, needsZeroDigit } = this.#scheme
    const value = digitOf(values, code)
    if (value < 0) this.fail('INVALID_CHARACTER', undefined, position === this.position ? undefined : position)
    if (value === radix && this.#count > 0) this.fail('INVALID_CHARACTER', "a 'z' inside a group")
    this.#lastDigitAt = position
    if (value < radix) {
      this.#group = this.#group * radix + value
      if (++this.#count < groupChars) return
      if (needsZeroDigit && this.#group === 0)
        this.fail('TRAILING_BITS', "a group of zeros that is not written as 'z' ends")
    }
    this.#putBytes(this.#group, groupBytes)
  }

  protected onEnd(_isFinal: boolean): void {
    const count = this.#count
    if (count === 0) return
    const { radix, groupBytes, groupChars } = this.#scheme
    if (count === 1 || groupBytes === 1 || this.config.allowPartialGroup === false) this.fail('INVALID_LENGTH')
    // Filling with the highest digit undoes the cut.
    const weight = radix ** (groupChars - count)
    const group = (this.#group + 1) * weight - 1
    const zeroFilled = group - (group % 256 ** (groupChars - count))
    if (this.config.checkTrailingBits && group < this.#groupCount && Math.floor(zeroFilled / weight) !== this.#group) {
      this.fail('TRAILING_BITS', 'a last digit that the encoder would not write', this.#lastDigitAt)
    }
    this.#putBytes(group, count - 1)
  }

  #putBytes(group: number, count: number): void {
    if (group >= this.#groupCount) this.fail('INVALID_VALUE', undefined, this.#lastDigitAt)
    this.#group = this.#count = 0
    for (let i = 1; i <= count; i++) this.emit((group >>> (8 * (this.#scheme.groupBytes - i))) & 0xff)
  }
}

const DIGITS_IN_BYTE = 3

class PerByteConfig extends RadixConfig<AlphabetOptions & SeparatorOptions> {
  declare readonly checkSeparators: boolean

  protected override skipValue(code: number): number {
    return skipValueOf(this, DIGITS_IN_BYTE, code)
  }

  override newFraming(pump: DecodePump): Framing | undefined {
    return this.checkSeparators ? new SeparatorFraming(pump, this) : undefined
  }
}

function perByte(name: string, alphabet: string): Codec<AlphabetOptions & SeparatorOptions> {
  return builtIn(
    new PerByteConfig({}, withSeparatorOption(alphabetFormat(name, name, [DIGITS_IN_BYTE, 1], { alphabet }))),
  )
}

/** Three octal digits for each byte. It is neither a bit stream nor one big number. */
export const Base8: Codec<AlphabetOptions & SeparatorOptions> = /* @__PURE__ */ perByte('Base8', '01234567')

/** Three decimal digits for each byte. It is not one big number. */
export const Base10: Codec<AlphabetOptions & SeparatorOptions> = /* @__PURE__ */ perByte('Base10', '0123456789')
