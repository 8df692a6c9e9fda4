import { BaseConfig, badOption, SKIPPED, spellings } from '../core/config.js'
import type { Decoder, Encoder } from '../core/feed.js'
import type { CodecOptions, Format } from '../core/options.js'
import { type Geometry, reverseBits, type Scheme, SKIP, UNKNOWN } from '../kernels/scheme.js'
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

/** Checks an alphabet, works out what follows from it, and makes its tables on first use. */
export abstract class AlphabetConfig<Options extends AlphabetOptions = AlphabetOptions>
  extends BaseConfig<Options>
  implements BuiltInConfig
{
  declare alphabet: string
  declare ignoreCase: boolean
  declare readonly encodeToLowercase: boolean
  declare readonly checkTrailingBits?: boolean
  #scheme: Scheme | undefined

  constructor(options: Options | undefined, format: Format<Options>) {
    super(options, format)
    const { alphabet } = this
    const radix = format.defaults?.alphabet?.length
    if (alphabet.length !== radix || new Set(alphabet).size !== radix || /[^!-~]/.test(alphabet)) {
      throw badOption(this, `alphabet must be ${radix} different visible ASCII characters`)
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
    this.reserve(spellings(this, this.settle()))
  }

  /** Checks the options that a subclass adds, and returns every character that the format writes. */
  protected settle(): string {
    return this.alphabet
  }

  abstract newEncoder(): Encoder.Feed
  abstract newDecoder(): Decoder.Feed
  protected abstract geometry(): Geometry

  /** More characters that decoding takes, with the value of each. */
  protected aliases?(): Record<string, number>

  get scheme(): Scheme {
    if (this.#scheme) return this.#scheme
    const geometry = this.geometry()
    const radix = this.alphabet.length
    const digits = new Uint8Array(radix)
    const values = new Int8Array(256).fill(UNKNOWN)
    const define = (char: string, place: number): number => {
      const value = geometry.isReversed && place > 0 ? (reverseBits(place) * radix) >> 8 : place
      for (const spelling of spellings(this, char)) values[spelling.charCodeAt(0)] = value
      return value
    }
    for (const [char, place] of Object.entries(this.aliases?.() ?? {})) define(char, place)
    for (let place = 0; place < radix; place++)
      digits[define(this.alphabet[place], place)] = this.alphabet.charCodeAt(place)
    // Last, so that an alias gives way.
    for (let code = 0; code < 128; code++)
      if (this.kinds[code]) values[code] = this.kinds[code] === SKIPPED ? SKIP : UNKNOWN
    this.#scheme = { radix, bits: 31 - Math.clz32(radix), digits, values, ...geometry }
    return this.#scheme
  }
}

/** Returns the alphabet and `markers`, unless one of those is a digit. */
export function withMarkers(config: AlphabetConfig, markers: string): string {
  const clash = [...spellings(config, markers)].find((char) => config.alphabet.includes(char))
  if (clash) throw badOption(config, `'${clash}' cannot be a digit`)
  return config.alphabet + markers
}
