import type { NativeTier } from '../core/basics/backend.js'
import { type Bytes, sliceText, standsAt, type TextInput } from '../core/basics/input.js'
import { stringOf } from '../core/basics/scratch.js'
import { badOption } from '../core/config.js'
import type { DecodePump } from '../core/pump/decode-pump.js'
import type { Framing } from '../core/pump/framing.js'
import type { Cursor, Shortcut } from '../core/pump/kernel.js'
import { isAscii, spellings } from '../core/pump/kinds.js'
import type { Geometry } from '../core/pump/scheme.js'
import { nativeHex } from '../kernels/native-hex.js'
import { BitPackingConfig, BitPackingEncoder, type BitPackingOptions, bitPackingFormat } from './bit-packing.js'
import { builtIn, type Codec } from './built-in.js'
import { PrefixFraming } from './prefix.js'
import { SeparatorFraming, type SeparatorOptions, skipValueOf, withSeparatorOption } from './separators.js'

/** The options of `Base16` and `Hex`. */
export interface Base16Options extends BitPackingOptions, SeparatorOptions {
  /**
   * Written in front of each message, such as `'0x'` or `'\\x'`. Lenient decoding passes over it in front of any byte,
   * and does not need it. `strict()` needs it, once.
   */
  prefix?: string
}

/** Base2, and the base of Base16. */
class BitsOfBytesConfig<Options extends BitPackingOptions & SeparatorOptions> extends BitPackingConfig<Options> {
  declare checkSeparators: boolean

  protected override skipValue(code: number): number {
    return skipValueOf(this, this.geometry().groupChars, code)
  }

  override newFraming(pump: DecodePump): Framing | undefined {
    return this.checkSeparators ? new SeparatorFraming(pump, this) : undefined
  }
}

const HEX = '0123456789ABCDEF'

class Base16Config extends BitsOfBytesConfig<Base16Options> {
  declare readonly prefix: string

  protected override settle(): void {
    super.settle()
    if (this.prefix === '') return
    if (!isAscii(this.prefix) || this.markers() === '') {
      throw badOption(this, 'prefix must be ASCII, and hold a visible character that is no digit')
    }
    this.checkSeparators = this.options.checkSeparators ?? true
  }

  protected override markers(): string {
    const digits = spellings(this, this.alphabet)
    return [...this.prefix].filter((char) => /[!-~]/.test(char) && !digits.includes(char)).join('')
  }

  override isForeign(code: number): boolean {
    return !this.prefix.includes(String.fromCharCode(code)) && super.isForeign(code)
  }

  override get maxEncodeEmit(): number {
    return this.prefix.length + super.maxEncodeEmit
  }

  override encodeOutMaxSize(byteCount: number): number {
    return this.prefix.length + super.encodeOutMaxSize(byteCount)
  }

  override nativeTier(): NativeTier | undefined {
    if (this.bitOrder !== 'msb' || ![HEX, HEX.toLowerCase()].includes(this.alphabet)) return undefined
    const tier = nativeHex(this.scheme, this.alphabet === HEX)
    // The engine reads both cases, whatever we ask.
    return this.ignoreCase ? tier : tier && { encode: tier.encode, slowerUpTo: tier.slowerUpTo }
  }

  override encodeShortcut(): Shortcut<Uint8Array, string> {
    const { make, lend } = super.encodeShortcut()
    const { prefix } = this
    if (prefix === '') return { make, lend }
    return {
      make(data) {
        const digits = make?.(data) ?? lend?.(data, stringOf)
        return digits === undefined ? undefined : prefix + digits
      },
    }
  }

  override decodeShortcut(): Shortcut<TextInput, Bytes> {
    const { make, lend } = super.decodeShortcut()
    const { prefix } = this
    if (prefix === '') return { make, lend }
    const hasPrefix = (text: TextInput): boolean => standsAt(text, 0, prefix)
    return {
      make: make && ((text) => (hasPrefix(text) ? make(sliceText(text, prefix.length)) : undefined)),
      lend: (text, take) => (hasPrefix(text) ? lend?.(sliceText(text, prefix.length), take) : undefined),
    }
  }

  protected override geometry(): Geometry {
    return { ...super.geometry(), isStateful: this.prefix !== '' }
  }

  override newFraming(pump: DecodePump): Framing | undefined {
    return this.prefix === '' ? super.newFraming(pump) : new PrefixFraming(pump, this)
  }

  override newEncoder(): BitPackingEncoder {
    return this.prefix === '' ? super.newEncoder() : new PrefixEncoder(this)
  }
}

class PrefixEncoder extends BitPackingEncoder {
  declare protected readonly config: Base16Config
  #isOpen = false
  #wasFlushed = false

  protected override runKernel(cursor: Cursor<Uint8Array>): void {
    if (this.#isOpen) super.runKernel(cursor)
  }

  protected override onByte(byte: number): void {
    this.#open()
    super.onByte(byte)
  }

  protected override onEnd(isFinal: boolean): void {
    if (!this.#wasFlushed) this.#open()
    this.#isOpen = false
    this.#wasFlushed = !isFinal
  }

  #open(): void {
    if (!this.#isOpen) this.pump.putAll(this.config.prefix)
    this.#isOpen = true
  }
}

function base2(): Codec<BitPackingOptions & SeparatorOptions> {
  return builtIn(new BitsOfBytesConfig({}, withSeparatorOption(bitPackingFormat('Base2', 'Base2', { alphabet: '01' }))))
}

function base16(name: string, defaults?: Base16Options): Codec<Base16Options> {
  const format = bitPackingFormat<Base16Options>(name, 'Base16', { alphabet: HEX, prefix: '', ...defaults })
  return builtIn(new Base16Config({}, withSeparatorOption(format)))
}

/** Eight binary digits for each byte. */
export const Base2: Codec<BitPackingOptions & SeparatorOptions> = /* @__PURE__ */ base2()

/** Hexadecimal, RFC 4648 section 8. It writes upper case and reads either. */
export const Base16: Codec<Base16Options> = /* @__PURE__ */ base16('Base16')

/** Hexadecimal as most programs write it: `Base16` in lower case, with `checkSeparators` on. */
export const Hex: Codec<Base16Options> = /* @__PURE__ */ base16('Hex', {
  encodeToLowercase: true,
  checkSeparators: true,
})
