import type { TextInput } from '../core/basics/input.js'
import type { DecodePump } from '../core/pump/decode-pump.js'
import type { Framing } from '../core/pump/framing.js'
import type { Cursor } from '../core/pump/kernel.js'
import { type Geometry, ZERO_DIGIT } from '../core/pump/scheme.js'
import { alphabetFormat, keepOutOfAlphabet, type TailOptions } from './alphabet-config.js'
import { builtIn, type Codec } from './built-in.js'
import { RadixConfig, RadixDecoder, RadixEncoder } from './radix-groups.js'

/** The options of `Base85.Z85`. */
export interface Z85Options extends TailOptions {
  /** Whether data of any length is taken, with Ascii85's tail. Off by default: Z85 needs a multiple of 4 bytes. */
  allowPartialGroup?: boolean
}

class Base85Config extends RadixConfig<TailOptions> {
  override newFraming(pump: DecodePump): Framing {
    if (this.isForeign(TILDE)) pump.framing.ownHints = { '~': 'for text between <~ and ~>, use Base85.Adobe' }
    return pump.framing
  }
}

/** Ascii85 writes `z` for a group of zeros. */
class Ascii85Config extends Base85Config {
  protected override settle(): void {
    keepOutOfAlphabet(this, 'z')
  }

  protected override markers(): string {
    return 'z'
  }

  protected override aliases(): Record<string, number> {
    return { z: 85 }
  }

  protected override geometry(): Geometry {
    return { ...super.geometry(), isStateful: true, hasZeroDigit: true, needsZeroDigit: this.checkTrailingBits }
  }

  override leastEncodedSize(byteCount: number): number {
    return Math.floor(byteCount / 4)
  }

  protected override decodedSize(charCount: number): number {
    return charCount * 4
  }

  /** Counts each `z`, so that ordinary text does not get the bound for text that is nothing else. */
  override decodeOutMaxSizeOrFail(text: TextInput): number {
    const length = super.decodeOutMaxSizeOrFail(text) / 4
    const find = (start: number): number =>
      typeof text === 'string' ? text.indexOf('z', start) : text.indexOf(ZERO_DIGIT, start)
    let zeros = 0
    for (let at = find(0); at >= 0; at = find(at + 1)) zeros++
    return zeros * 4 + super.decodedSize(length - zeros)
  }
}

/** Ascii85 between `<~` and `~>`. */
class AdobeConfig extends Ascii85Config {
  protected override settle(): void {
    keepOutOfAlphabet(this, 'z~')
  }

  protected override markers(): string {
    return 'z<~>'
  }

  protected override encodedSize(byteCount: number): number {
    return super.encodedSize(byteCount) + 4
  }

  override newEncoder(): RadixEncoder {
    return new AdobeEncoder(this)
  }

  override newDecoder(): RadixDecoder {
    return new AdobeDecoder(this)
  }
}

const OPEN = 0x3c
const TILDE = 0x7e
const CLOSE = 0x3e

class AdobeEncoder extends RadixEncoder {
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
    if (this.#isOpen || !this.#wasFlushed) {
      this.#open()
      super.onEnd(isFinal)
      this.#close()
    }
    this.#isOpen = false
    this.#wasFlushed = !isFinal
  }

  /** PDF readers refuse a line break inside this marker. */
  #close(): void {
    const { lines } = this.pump
    if (lines && lines.column === lines.width - 1) lines.column = lines.width
    this.emit(TILDE)
    this.pump.put(CLOSE)
    if (lines) lines.column++
  }

  #open(): void {
    if (this.#isOpen) return
    this.#isOpen = true
    this.emit(OPEN)
    this.emit(TILDE)
  }
}

class AdobeDecoder extends RadixDecoder {
  /** `<` is also a digit, so in the state `angle` it waits for the next character. */
  #state: 'start' | 'angle' | 'body' | 'tilde' | 'closed' = 'start'
  #angleAt = 0
  #wasOpened = false
  #wasFlushed = false

  protected override runKernel(cursor: Cursor): void {
    if (this.#state === 'body') super.runKernel(cursor)
  }

  protected override onChar(code: number): void {
    const state = this.#state
    if (state === 'closed') this.fail('INVALID_CHARACTER', 'text goes on after ~>')
    if (state === 'tilde' && code !== CLOSE) this.fail('INVALID_CHARACTER', "no '>' follows '~'")
    this.#state = 'body'
    if (state === 'tilde') this.#state = 'closed'
    else if (state === 'angle' && code === TILDE) this.#wasOpened = true
    else if (state === 'start' && code === OPEN) {
      this.#state = 'angle'
      this.#angleAt = this.position
    } else {
      if (state === 'angle') this.takeDigit(OPEN, this.#angleAt)
      if (code === TILDE) this.#state = 'tilde'
      else super.onChar(code)
    }
  }

  protected override onEnd(isFinal: boolean): void {
    const state = this.#state
    const isFramed = this.#wasOpened && state === 'closed'
    const isCut = state === 'angle' || state === 'tilde' || (this.#wasOpened && !isFramed)
    const needsFrame = !this.config.isLenient && !(state === 'start' && this.#wasFlushed)
    if (isCut || (needsFrame && !isFramed)) this.fail('INVALID_LENGTH', 'a marker is missing from the text that ends')
    super.onEnd(isFinal)
    this.#state = 'start'
    this.#wasOpened = false
    this.#wasFlushed = !isFinal
  }
}

const ASCII85 = '!"#$%&\'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstu'
const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#'
const GIT = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~'

function base85<Options extends TailOptions>(
  name: string,
  Config: typeof Base85Config,
  maxEncodeEmit: number,
  defaults: Z85Options,
): Codec<Options> {
  const format = alphabetFormat(name, name, [maxEncodeEmit, 4], { checkTrailingBits: false, ...defaults })
  return builtIn(new Config({}, format))
}

/** Four bytes to five characters. The variants differ in alphabet and framing, and cannot read each other. */
export const Base85: {
  /** `!` to `u`, with `z` for four zero bytes, and no markers. */
  readonly Ascii85: Codec<TailOptions>
  /** Ascii85 between `<~` and `~>`. While lenient, it also reads text with no markers, or only `~>` as in a PDF. */
  readonly Adobe: Codec<TailOptions>
  /** ZeroMQ RFC 32. The data must be a multiple of 4 bytes, unless `allowPartialGroup` is set. */
  readonly Z85: Codec<Z85Options>
  /** The alphabet of git and of Python's `b85encode`. */
  readonly Git: Codec<TailOptions>
} = /* @__PURE__ */ Object.freeze({
  Ascii85: /* @__PURE__ */ base85('Base85.Ascii85', Ascii85Config, 5, { alphabet: ASCII85 }),
  Adobe: /* @__PURE__ */ base85('Base85.Adobe', AdobeConfig, 6, { alphabet: ASCII85 }),
  Z85: /* @__PURE__ */ base85<Z85Options>('Base85.Z85', Base85Config, 5, { alphabet: Z85, allowPartialGroup: false }),
  Git: /* @__PURE__ */ base85('Base85.Git', Base85Config, 5, { alphabet: GIT }),
})
