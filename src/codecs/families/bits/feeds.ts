// A group has up to 40 bits, too many for one integer. So both feeds shift it through two halves of 24.
import type { BaseConfig } from '../../../core/config.js'
import { DecoderFeed, EncoderFeed } from '../../../core/feed.js'
import type { Cursor, Kernel } from '../../../core/pump/kernel.js'
import { digitOf, reverseBits, type Scheme } from '../../../core/pump/scheme.js'
import type { Watch } from '../../../core/pump/watcher.js'

type Config = BaseConfig<object> & { readonly checkTrailingBits?: boolean }

const HALF = 24
const HALF_MASK = 0xffffff

/** The bits from `offset` up, of which the caller takes the lowest few. */
function bitsAt(high: number, low: number, offset: number): number {
  return offset < HALF ? (high << (HALF - offset)) | (low >> offset) : high >> (offset - HALF)
}

export class BitsEncoder<C extends Config = Config> extends EncoderFeed<C> {
  protected readonly scheme: Scheme
  readonly #kernel: Kernel<Uint8Array>
  #high = 0
  #low = 0
  #count = 0

  constructor(config: C, scheme: Scheme, kernel: Kernel<Uint8Array>) {
    super(config, { onUnit: (byte) => this.onByte(byte), kernel: (cursor) => this.run(cursor) })
    this.scheme = scheme
    this.#kernel = kernel
  }

  protected run(cursor: Cursor<Uint8Array>): void {
    if (this.#count === 0) this.#kernel(cursor)
  }

  protected onByte(byte: number): void {
    const { groupBytes, isReversed } = this.scheme
    this.#shiftIn(isReversed ? reverseBits(byte) : byte, 8)
    if (++this.#count === groupBytes) this.#putGroup(8 * groupBytes)
  }

  protected onEnd(_isFinal: boolean): void {
    const { bits } = this.scheme
    const spareBits = (bits - ((8 * this.#count) % bits)) % bits
    this.#shiftIn(0, spareBits)
    this.#putGroup(8 * this.#count + spareBits)
  }

  protected putDigit(code: number): void {
    this.emit(code)
  }

  #shiftIn(value: number, width: number): void {
    this.#high = (this.#high << width) | (this.#low >> (HALF - width))
    this.#low = ((this.#low << width) | value) & HALF_MASK
  }

  #putGroup(width: number): void {
    const { digits, radix, bits } = this.scheme
    const high = this.#high
    const low = this.#low
    this.#high = this.#low = this.#count = 0
    for (let offset = width - bits; offset >= 0; offset -= bits) {
      this.putDigit(digits[bitsAt(high, low, offset) & (radix - 1)])
    }
  }
}

export class BitsDecoder<C extends Config = Config> extends DecoderFeed<C> {
  protected readonly scheme: Scheme
  /** The digits of this group so far. */
  protected count = 0
  readonly #kernel: Kernel
  #high = 0
  #low = 0

  constructor(config: C, scheme: Scheme, kernel: Kernel, watchers?: Watch[]) {
    super(config, { onUnit: (code) => this.onChar(code), kernel: (cursor) => this.run(cursor), watchers })
    this.scheme = scheme
    this.#kernel = kernel
  }

  protected run(cursor: Cursor): void {
    if (this.count === 0) this.#kernel(cursor)
  }

  protected onChar(code: number): void {
    const { values, bits, groupChars } = this.scheme
    const value = digitOf(values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    this.#high = (this.#high << bits) | (this.#low >> (HALF - bits))
    this.#low = ((this.#low << bits) | value) & HALF_MASK
    if (++this.count === groupChars) this.#putGroup()
  }

  /** @param lastDigitAt Where the last digit stood, if other characters came after it. */
  protected onEnd(_isFinal: boolean, lastDigitAt?: number): void {
    const { bits, groupChars } = this.scheme
    const spareBits = (this.count * bits) % 8
    if (spareBits >= bits) this.fail('INVALID_LENGTH', groupChars === 2 ? 'an odd number of digits ends' : undefined)
    if (this.config.checkTrailingBits && this.#low % (1 << spareBits) !== 0) {
      this.fail('TRAILING_BITS', undefined, lastDigitAt)
    }
    this.#putGroup()
  }

  #putGroup(): void {
    const { bits, isReversed } = this.scheme
    const high = this.#high
    const low = this.#low
    const width = this.count * bits
    this.#high = this.#low = this.count = 0
    for (let offset = width - 8; offset >= 0; offset -= 8) {
      const byte = bitsAt(high, low, offset) & 0xff
      this.emit(isReversed ? reverseBits(byte) : byte)
    }
  }
}
