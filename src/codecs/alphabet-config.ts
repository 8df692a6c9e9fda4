import { HIGHEST_ASCII } from '../core/basics/characters.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { BaseConfig, badOption } from '../core/config.js'
import type { Decoder, Encoder } from '../core/feed.js'
import type { CodecOptions, Format } from '../core/options.js'
import type { DecodePump } from '../core/pump/decode-pump.js'
import type { Framing } from '../core/pump/framing.js'
import type { Shortcut } from '../core/pump/kernel.js'
import { kindsOf, REFUSED, SKIPPED, spellings } from '../core/pump/kinds.js'
import { digitOf, type Geometry, reverseBits, type Scheme, SKIP, UNKNOWN, wholeBits } from '../core/pump/scheme.js'
import type { BuiltInConfig } from './built-in.js'

/** The options of every format that has an alphabet. */
export interface AlphabetOptions extends CodecOptions {
  /** The digits in order: characters of U+0021 to U+007E, as many as the format has. */
  alphabet?: string
  /** Whether decoding folds ASCII case. On by default, unless a letter is in the alphabet in both cases. */
  ignoreCase?: boolean
  /** Whether to write a one-case alphabet in lower case. */
  encodeToLowercase?: boolean
}

/** The options of a format whose last group can be spelled in more than one way. */
export interface TailOptions extends AlphabetOptions {
  /** Whether groups must be spelled as the encoder spells them. */
  checkTrailingBits?: boolean
}

/**
 * Declares a format with an alphabet. `defaults` must hold `alphabet`, and decides which options apply.
 */
export function alphabetFormat<Options extends AlphabetOptions>(
  name: string,
  id: string,
  [maxEncodeEmit, maxDecodeEmit]: [number, number],
  defaults: Options,
): Format<Options> {
  return {
    name,
    id,
    maxEncodeEmit,
    maxDecodeEmit,
    defaults: { ignoreCase: false, encodeToLowercase: false, ...defaults },
  }
}

// Not a field of the config: that is frozen, and Babel turns a private field into a plain property.
const schemes = /* @__PURE__ */ new WeakMap<object, Scheme>()

/** Checks an alphabet, works out what follows from it, and makes its tables on first use. */
export abstract class AlphabetConfig<Options extends AlphabetOptions = AlphabetOptions>
  extends BaseConfig<Options>
  implements BuiltInConfig
{
  declare alphabet: string
  declare ignoreCase: boolean
  declare readonly encodeToLowercase: boolean
  declare readonly checkTrailingBits?: boolean

  constructor(options: Options | undefined, format: Format<Options>) {
    super(options, format)
    const { alphabet } = this
    const [least, most] = this.radixRange()
    const radix = alphabet.length
    if (radix < least || radix > most || new Set(alphabet).size !== radix || /[^!-~]/.test(alphabet)) {
      const count = least === most ? least : `${least} to ${most}`
      throw badOption(this, `alphabet must be ${count} different visible ASCII characters`)
    }
    const canFold = new Set(alphabet.toLowerCase()).size === radix
    this.ignoreCase = this.options.ignoreCase ?? canFold
    if (this.ignoreCase && !canFold) throw badOption(this, 'ignoreCase does not suit this alphabet')
    if (this.encodeToLowercase) {
      this.alphabet = alphabet.toLowerCase()
      if (alphabet !== this.alphabet && alphabet !== alphabet.toUpperCase()) {
        throw badOption(this, 'encodeToLowercase does not suit this alphabet')
      }
    }
    this.settle?.()
    this.reserve(spellings(this, this.alphabet + this.markers()))
  }

  /** How many digits an alphabet may have: as many as the format's own, unless a subclass says otherwise. */
  protected radixRange(): [least: number, most: number] {
    const radix = this.format.defaults?.alphabet?.length ?? 0
    return [radix, radix]
  }

  /** Checks the options that a subclass adds, and works out those that follow from others. */
  protected settle?(): void

  /** What the format writes beside its digits. */
  protected markers(): string {
    return ''
  }

  /** More characters that decoding takes, with the value of each. */
  protected aliases?(): Record<string, number>

  /** What a kernel does with a skipped character. */
  protected skipValue?(code: number): number

  protected abstract geometry(): Geometry
  abstract newEncoder(): Encoder.Feed
  abstract newDecoder(): Decoder.Feed
  newFraming?(pump: DecodePump): Framing | undefined

  get scheme(): Scheme {
    const known = schemes.get(this)
    if (known) return known
    const { alphabet } = this
    const geometry = this.geometry()
    const bits = wholeBits(alphabet.length)
    const digits = new Uint8Array(alphabet.length)
    const values = new Int8Array(256).fill(UNKNOWN)
    const define = (char: string, place: number): number => {
      const value = geometry.isReversed && place > 0 ? reverseBits(place) >> (8 - bits) : place
      for (const spelling of spellings(this, char)) values[spelling.charCodeAt(0)] = value
      return value
    }
    for (const [char, place] of Object.entries(this.aliases?.() ?? {})) define(char, place)
    for (let place = 0; place < alphabet.length; place++)
      digits[define(alphabet[place], place)] = alphabet.charCodeAt(place)
    // Last, so that an alias gives way.
    for (const [code, kind] of kindsOf(this)
      .subarray(0, HIGHEST_ASCII + 1)
      .entries()) {
      if (kind) values[code] = kind === SKIPPED ? (this.skipValue?.(code) ?? SKIP) : UNKNOWN
    }
    const scheme = { radix: alphabet.length, bits, digits, values, ...geometry }
    schemes.set(this, scheme)
    return scheme
  }

  encodeShortcut(): Shortcut<Uint8Array, string> {
    return {}
  }

  decodeShortcut(): Shortcut<TextInput, Bytes> {
    return {}
  }

  leastEncodedSize(byteCount: number): number {
    return this.encodeOutMaxSize(byteCount)
  }

  isForeign(code: number): boolean {
    const kind = kindsOf(this)[code]
    if (kind) return kind === REFUSED
    return (
      digitOf(this.scheme.values, code) === UNKNOWN &&
      !spellings(this, this.markers()).includes(String.fromCharCode(code))
    )
  }
}

/** Throws if one of `markers` is a digit. */
export function keepOutOfAlphabet(config: AlphabetConfig, markers: string): void {
  const clash = [...spellings(config, markers)].find((char) => config.alphabet.includes(char))
  if (clash) throw badOption(config, `'${clash}' cannot be a digit`)
}
