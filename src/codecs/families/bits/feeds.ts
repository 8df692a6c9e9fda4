import type { BaseConfig } from '../../../core/config.js'
import { DecoderFeed, EncoderFeed } from '../../../core/feed.js'
import { type CodecTables, digitValue, reverseBits } from '../../../core/pump/codec-tables.js'
import type { FilterFactory } from '../../../core/pump/input-filter.js'
import type { Cursor, Kernel } from '../../../core/pump/kernel.js'

type Config = BaseConfig<object> & { readonly checkTrailingBits?: boolean }

/** The eight bits from `offset` up. A group has up to 40 bits, and a shift sees only the lowest 32. */
function bitsAt(group: number, offset: number): number {
  return (offset <= 24 ? group >> offset : (group / 256) >> (offset - 8)) & 0xff
}

export class BitsEncoder<C extends Config = Config> extends EncoderFeed<C> {
  protected readonly tables: CodecTables
  readonly #kernel: Kernel<Uint8Array>
  #group = 0
  #count = 0

  constructor(config: C, tables: CodecTables, kernel: Kernel<Uint8Array>) {
    super(config, { onUnit: (byte) => this.onByte(byte), kernel: (cursor) => this.run(cursor) })
    this.tables = tables
    this.#kernel = kernel
  }

  protected run(cursor: Cursor<Uint8Array>): void {
    if (this.#count === 0) this.#kernel(cursor)
  }

  protected onByte(byte: number): void {
    const { groupBytes, isLsbFirst } = this.tables
    this.#group = this.#group * 256 + (isLsbFirst ? reverseBits(byte) : byte)
    if (++this.#count === groupBytes) this.#putGroup(8 * groupBytes)
  }

  protected onEnd(_isFinal: boolean): void {
    const { bits } = this.tables
    const spareBits = (bits - ((8 * this.#count) % bits)) % bits
    this.#group *= 1 << spareBits
    this.#putGroup(8 * this.#count + spareBits)
  }

  protected putDigit(code: number): void {
    this.emit(code)
  }

  #putGroup(width: number): void {
    const { digits, radix, bits } = this.tables
    const group = this.#group
    this.#group = this.#count = 0
    for (let offset = width - bits; offset >= 0; offset -= bits) {
      this.putDigit(digits[bitsAt(group, offset) & (radix - 1)])
    }
  }
}

export class BitsDecoder<C extends Config = Config> extends DecoderFeed<C> {
  protected readonly tables: CodecTables
  /** The digits of this group so far. */
  protected count = 0
  readonly #kernel: Kernel
  #group = 0

  constructor(config: C, tables: CodecTables, kernel: Kernel, filters?: FilterFactory[]) {
    super(config, { onUnit: (code) => this.onChar(code), kernel: (cursor) => this.run(cursor), filters })
    this.tables = tables
    this.#kernel = kernel
  }

  protected run(cursor: Cursor): void {
    if (this.count === 0) this.#kernel(cursor)
  }

  protected onChar(code: number): void {
    const { values, radix, groupChars } = this.tables
    const value = digitValue(values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    this.#group = this.#group * radix + value
    if (++this.count === groupChars) this.#putGroup()
  }

  /** @param lastDigitAt Where the last digit stood, if other characters came after it. */
  protected onEnd(_isFinal: boolean, lastDigitAt?: number): void {
    const { bits, groupChars } = this.tables
    const spareBits = (this.count * bits) % 8
    if (spareBits >= bits) this.fail('INVALID_LENGTH', groupChars === 2 ? 'an odd number of digits ends' : undefined)
    if (this.config.checkTrailingBits && this.#group % (1 << spareBits) !== 0) {
      this.fail('TRAILING_BITS', undefined, lastDigitAt)
    }
    this.#putGroup()
  }

  #putGroup(): void {
    const { bits, isLsbFirst } = this.tables
    const group = this.#group
    const width = this.count * bits
    this.#group = this.count = 0
    for (let offset = width - 8; offset >= 0; offset -= 8) {
      const byte = bitsAt(group, offset)
      this.emit(isLsbFirst ? reverseBits(byte) : byte)
    }
  }
}
