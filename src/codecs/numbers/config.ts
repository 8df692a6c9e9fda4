import { backend } from '../../core/basics/backend.js'
import { type Bytes, checkCount, type TextInput, unitAt } from '../../core/basics/input.js'
import { borrow, giveBack } from '../../core/basics/scratch.js'
import type { Shortcut, Take } from '../../core/pump/kernel.js'
import { digitOf, type Geometry } from '../../core/pump/scheme.js'
import { AlphabetConfig, type AlphabetOptions, alphabetFormat } from '../alphabet-config.js'
import { builtIn, type Codec } from '../built-in.js'
import { NumberDecoder, NumberEncoder } from './feeds.js'
import { radixOf } from './radix.js'
import { type Check, digitCountOf, Refusal, read, type Spelling, spell, tooLong } from './spelling.js'

/** The options of a format that spells all of its data as one number. Its `alphabet` may be any 2 to 94 characters. */
export interface WholeNumberOptions extends AlphabetOptions {
  /** Takes exactly so many bytes, and writes a fixed width. With `null`, each leading zero byte is one zero digit. */
  byteLength?: number | null
  /** Longer data is an `EncodingSizeException`, since the time grows faster than the length. 65,536 by default. */
  maxBytes?: number
}

const DEFAULT_MAX_BYTES = 65536
const VISIBLE_CHARACTERS = 94
/** WebAssembly's time is quadratic, so BigInt takes over past this many digits. */
const LONGEST_FOR_SIMD = 1024

export class WholeNumberConfig extends AlphabetConfig<WholeNumberOptions> {
  declare readonly byteLength: number | null
  declare readonly maxBytes: number

  protected override radixRange(): [number, number] {
    return [2, VISIBLE_CHARACTERS]
  }

  protected override settle(): void {
    if (this.byteLength !== null) checkCount('byteLength', this.byteLength)
    if (this.maxBytes !== Number.POSITIVE_INFINITY) checkCount('maxBytes', this.maxBytes)
  }

  protected check(): Check | undefined {
    return undefined
  }

  get spelling(): Spelling {
    const { alphabet, byteLength, maxBytes } = this
    return {
      name: this.format.name,
      radix: radixOf(alphabet.length),
      bitsPerDigit: Math.log2(alphabet.length),
      digits: this.scheme.digits,
      byteLength,
      maxBytes,
      check: this.check(),
      wipes: this.backFillBuffers,
    }
  }

  protected geometry(): Geometry {
    return { family: 'number', groupBytes: 1, groupChars: 1, isStateful: true }
  }

  protected encodedSize(byteCount: number): number {
    return digitCountOf(this.spelling, byteCount)
  }

  protected decodedSize(charCount: number): number {
    // Each zero digit in front is a byte.
    return Math.min(charCount, this.byteLength ?? this.maxBytes)
  }

  override leastEncodedSize(byteCount: number): number {
    if (this.byteLength !== null) return 0
    if (byteCount > this.maxBytes) throw tooLong(this.spelling)
    return byteCount
  }

  override encodeShortcut(): Shortcut<Uint8Array, string> {
    const { spelling, byteLength, maxBytes } = this
    const isTaken = (length: number): boolean => length <= maxBytes && length === (byteLength ?? length)
    if (this.lineBreakInterval > 0) return {}
    return { lend: (data, take) => (isTaken(data.length) ? spell(spelling, data, take) : undefined) }
  }

  override decodeShortcut(): Shortcut<TextInput, Bytes> {
    const { spelling, byteLength, maxBytes } = this
    const { scheme } = this
    const { values } = scheme
    const longest = digitCountOf(spelling, maxBytes)
    const width = byteLength === null ? null : digitCountOf(spelling, byteLength)
    const lend = <T>(text: TextInput, take: Take<T>): T | undefined => {
      const { length } = text
      if (length > longest || length !== (width ?? length)) return undefined
      const digits = borrow(length)
      try {
        for (let i = 0; i < length; i++) {
          const value = digitOf(values, unitAt(text, i))
          if (value < 0) return undefined
          digits[i] = value
        }
        const result = read(spelling, digits, length, take)
        return result instanceof Refusal ? undefined : result
      } finally {
        giveBack(digits, spelling.wipes ? length : 0)
      }
    }
    const { simd } = backend()
    if (!simd || byteLength !== null || spelling.check) return { lend }
    // No text gives more bytes than it has digits.
    const longestForSimd = Math.min(LONGEST_FOR_SIMD, maxBytes)
    return {
      lend: (text, take) =>
        (text.length <= longestForSimd ? simd.decodeMessage(scheme, text, spelling.wipes, take) : undefined) ??
        lend(text, take),
    }
  }

  newEncoder(): NumberEncoder {
    return new NumberEncoder(this)
  }

  newDecoder(): NumberDecoder {
    return new NumberDecoder(this)
  }
}

export const BITCOIN_ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'

export function wholeNumber(
  name: string,
  id: string,
  defaults: WholeNumberOptions,
  Config = WholeNumberConfig,
): Codec<WholeNumberOptions> {
  const unbounded = Number.POSITIVE_INFINITY
  const all = { byteLength: null, maxBytes: DEFAULT_MAX_BYTES, ...defaults }
  return builtIn(new Config({}, { ...alphabetFormat(name, id, [unbounded, unbounded], all), nullable: ['byteLength'] }))
}
