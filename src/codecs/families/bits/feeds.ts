import type { BaseConfig } from '../../../core/config.js'
import { DecoderFeed, EncoderFeed } from '../../../core/feed.js'
import type { Cursor, Kernel } from '../../../core/pump/kernel.js'
import { digitOf, reverseBits, type Scheme } from '../../../core/pump/scheme.js'
import type { Watch } from '../../../core/pump/watcher.js'

type Config = BaseConfig<object> & { readonly checkTrailingBits?: boolean }

/** The eight bits from `offset` up. A group has up to 40 bits, and a shift sees only the lowest 32. */
function bitsAt(group: number, offset: number): number {
  return (offset <= 24 ? group >> offset : (group / 256) >> (offset - 8)) & 0xff
}

export class BitsEncoder<C extends Config = Config> extends EncoderFeed<C> {
  protected readonly scheme: Scheme
  readonly #kernel: Kernel<Uint8Array>
  #group = 0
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
    this.#group = this.#group * 256 + (isReversed ? reverseBits(byte) : byte)
    if (++this.#count === groupBytes) this.#putGroup(8 * groupBytes)
  }

  protected onEnd(_isFinal: boolean): void {
    const { bits } = this.scheme
    const spareBits = (bits - ((8 * this.#count) % bits)) % bits
    this.#group *= 1 << spareBits
    this.#putGroup(8 * this.#count + spareBits)
  }

  protected putDigit(code: number): void {
    this.emit(code)
  }

  #putGroup(width: number): void {
    const { digits, radix, bits } = this.scheme
    const group = this.#group
    this.#group = this.#count = 0
    for (let offset = width - bits; offset >= 0; offset -= bits) {
      this.putDigit(digits[bitsAt(group, offset) & (radix - 1)])
    }
  }
}

export class BitsDecoder<C extends Config = Config> extends DecoderFeed<C> {
  protected readonly scheme: Scheme
  /** The digits of this group so far. */
  protected count = 0
  readonly #kernel: Kernel
  #group = 0

  constructor(config: C, scheme: Scheme, kernel: Kernel, watchers?: Watch[]) {
    super(config, { onUnit: (code) => this.onChar(code), kernel: (cursor) => this.run(cursor), watchers })
    this.scheme = scheme
    this.#kernel = kernel
  }

  protected run(cursor: Cursor): void {
    if (this.count === 0) this.#kernel(cursor)
  }

  protected onChar(code: number): void {
    const { values, radix, groupChars } = this.scheme
    const value = digitOf(values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    this.#group = this.#group * radix + value
    if (++this.count === groupChars) this.#putGroup()
  }

  /** @param lastDigitAt Where the last digit stood, if other characters came after it. */
  protected onEnd(_isFinal: boolean, lastDigitAt?: number): void {
    const { bits, groupChars } = this.scheme
    const spareBits = (this.count * bits) % 8
    if (spareBits >= bits) this.fail('INVALID_LENGTH', groupChars === 2 ? 'an odd number of digits ends' : undefined)
    if (this.config.checkTrailingBits && this.#group % (1 << spareBits) !== 0) {
      this.fail('TRAILING_BITS', undefined, lastDigitAt)
    }
    this.#putGroup()
  }

  #putGroup(): void {
    const { bits, isReversed } = this.scheme
    const group = this.#group
    const width = this.count * bits
    this.#group = this.count = 0
    for (let offset = width - 8; offset >= 0; offset -= 8) {
      const byte = bitsAt(group, offset)
      this.emit(isReversed ? reverseBits(byte) : byte)
    }
  }
}
