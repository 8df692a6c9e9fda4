import { badOption, bothCases, Config, PADDING, SKIPPED } from '../core/config.js'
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
 * `emit` is the most that one step of the encoder and of the decoder puts out.
 */
export function alphabetFormat<Options extends AlphabetOptions>(
  name: string,
  id: string,
  emit: [number, number],
  defaults: Options,
): Format<Options> {
  const strict = {
    ignoreCase: false,
    ...('checkTrailingBits' in defaults && { checkTrailingBits: true }),
    ...('acceptAliases' in defaults && { acceptAliases: false }),
  }
  return {
    name,
    id,
    maxEncodeEmit: emit[0],
    maxDecodeEmit: emit[1],
    defaults: Object.freeze({ ignoreCase: false, encodeToLowercase: false, ...defaults }),
    strict: Object.freeze(strict) as Options,
  }
}

/** Checks an alphabet, works out what follows from it, and makes its tables on first use. */
export abstract class AlphabetConfig<Options extends AlphabetOptions = AlphabetOptions>
  extends Config<Options>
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
      throw badOption(this, `alphabet must be ${radix} different characters of U+0021 to U+007E`)
    }
    const canFold = new Set(alphabet.toLowerCase()).size === radix
    this.ignoreCase = this.options.ignoreCase ?? canFold
    if (this.ignoreCase && !canFold) throw badOption(this, 'ignoreCase does not suit a letter in both cases')
    if (this.encodeToLowercase) {
      if (/[a-z]/.test(alphabet) && /[A-Z]/.test(alphabet)) {
        throw badOption(this, 'encodeToLowercase does not suit a mixed-case alphabet')
      }
      this.alphabet = alphabet.toLowerCase()
    }
    this.settle()
  }

  /** Checks the options that a subclass adds, and claims the characters of the format. */
  protected settle(): void {
    this.claim()
  }

  abstract newEncoder(): Encoder.Feed
  abstract newDecoder(): Decoder.Feed
  protected abstract geometry(): Geometry

  /** Whether every group takes the same room and stands alone, so that a file can be split between groups. */
  get isSplittable(): boolean {
    return true
  }

  get scheme(): Scheme {
    this.#scheme ??= this.#makeScheme()
    return this.#scheme
  }

  /** Throws unless the digits, `others`, the padding and the skipped characters are all different. */
  protected claim(others = ''): void {
    const digits = this.spellings(this.alphabet)
    const claimed = this.spellings(others)
    const clash = [...claimed].find((char) => digits.includes(char))
    if (clash) throw badOption(this, `'${clash}' cannot be a digit`)
    this.reserve(digits + claimed)
  }

  /** The characters that decoding takes for these. */
  spellings(characters: string): string {
    return this.ignoreCase ? bothCases(characters) : characters
  }

  /** More characters that decoding takes, with the value of each. */
  protected aliases(): Record<string, number> {
    return {}
  }

  #makeScheme(): Scheme {
    const { family, groupBytes, groupChars, isReversed = false, ...zero } = this.geometry()
    const { hasZeroDigit = false, needsZeroDigit = false } = zero
    const radix = this.alphabet.length
    const digits = new Uint8Array(radix + 1)
    const values = new Int8Array(256).fill(UNKNOWN)
    const define = (char: string, value: number): void => {
      for (const spelling of this.spellings(char)) values[spelling.charCodeAt(0)] = value
    }
    const reorder = (value: number): number => (isReversed && value > 0 ? (reverseBits(value) * radix) >> 8 : value)
    for (const [char, value] of Object.entries(this.aliases())) define(char, reorder(value))
    for (const [value, char] of [...this.alphabet, ...(hasZeroDigit ? 'z' : '')].entries()) {
      digits[reorder(value)] = char.charCodeAt(0)
      define(char, reorder(value))
    }
    // Last, so that an alias gives way.
    for (let code = 0; code < 128; code++) {
      if (this.kinds[code] === SKIPPED) values[code] = SKIP
      if (this.kinds[code] === PADDING) values[code] = UNKNOWN
    }
    return { family, groupBytes, groupChars, isReversed, hasZeroDigit, needsZeroDigit, radix, digits, values }
  }
}
