// What all families with an alphabet share: its options, its checks and its tables.
import { HIGHEST_ASCII } from '../../core/basics/characters.js'
import { badOption } from '../../core/config.js'
import { type CodecOptions, type Format, paddedGroup, type Settings } from '../../core/options.js'
import { kindsOf, SKIPPED, spellings } from '../../core/pump/kinds.js'
import { reverseBits, type Scheme, SKIP, UNKNOWN, wholeBits } from '../../core/pump/scheme.js'
import type { ConfigOf } from './built-in.js'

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

/** Declares a format with an alphabet. `defaults` must hold `alphabet`, and decides which options apply. */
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

export interface Letters {
  alphabet: string
  ignoreCase: boolean
}

/** Checks the alphabet, which has as many digits as the format's own unless a range is given, and settles its case. */
export function lettersOf(config: ConfigOf<AlphabetOptions>, range?: [least: number, most: number]): Letters {
  const { alphabet, encodeToLowercase, options, format } = config
  const radix = alphabet.length
  const usual = format.defaults?.alphabet?.length ?? 0
  const [least, most] = range ?? [usual, usual]
  if (radix < least || radix > most || new Set(alphabet).size !== radix || /[^!-~]/.test(alphabet)) {
    const count = least === most ? least : `${least} to ${most}`
    throw badOption(config, `alphabet must be ${count} different visible ASCII characters`)
  }
  const lowerCase = alphabet.toLowerCase()
  const canFold = new Set(lowerCase).size === radix
  if (options.ignoreCase && !canFold) throw badOption(config, 'ignoreCase does not suit this alphabet')
  if (encodeToLowercase && alphabet !== lowerCase && alphabet !== alphabet.toUpperCase()) {
    throw badOption(config, 'encodeToLowercase does not suit this alphabet')
  }
  return { alphabet: encodeToLowercase ? lowerCase : alphabet, ignoreCase: options.ignoreCase ?? canFold }
}

/** Throws if one of `markers` is a digit. */
export function keepOutOfAlphabet(config: Settings, letters: Letters, markers: string): void {
  const clash = [...spellings(letters, markers)].find((char) => letters.alphabet.includes(char))
  if (clash) throw badOption(config, `'${clash}' cannot be a digit`)
}

/** What a family adds to an alphabet, to make a scheme of it. */
export interface Traits extends Partial<Scheme> {
  /** More characters that decoding takes, with the value of each. */
  readonly aliases?: Record<string, number>
  /** What a kernel does with a skipped character, if it may not simply pass over it. */
  readonly skipValue?: (code: number) => number
}

export function schemeOf(
  config: Settings & Letters,
  family: Scheme['family'],
  [groupChars, groupBytes]: [chars: number, bytes: number],
  { aliases = {}, skipValue, ...traits }: Traits = {},
): Scheme {
  const { alphabet, paddingChar } = config
  const bits = wholeBits(alphabet.length)
  const digits = new Uint8Array(alphabet.length)
  const values = new Int8Array(256).fill(UNKNOWN)
  const define = (char: string, place: number): number => {
    const value = traits.isReversed && place > 0 ? reverseBits(place) >> (8 - bits) : place
    for (const spelling of spellings(config, char)) values[spelling.charCodeAt(0)] = value
    return value
  }
  for (const [char, place] of Object.entries(aliases)) define(char, place)
  for (let place = 0; place < alphabet.length; place++) {
    digits[define(alphabet[place], place)] = alphabet.charCodeAt(place)
  }
  // Last, so that an alias gives way.
  const kinds = kindsOf(config)
  for (let code = 0; code <= HIGHEST_ASCII; code++) {
    if (kinds[code]) values[code] = kinds[code] === SKIPPED ? (skipValue?.(code) ?? SKIP) : UNKNOWN
  }
  const padding = paddingChar && paddedGroup(config) > 1 ? paddingChar.charCodeAt(0) : 0
  // Every scheme has every field, in one order, so that the code which reads them sees one shape.
  return {
    family,
    groupBytes,
    groupChars,
    radix: alphabet.length,
    bits,
    digits,
    values,
    wipes: config.backFillBuffers,
    padding,
    needsPadding: padding !== 0 && config.checkPadding === true,
    isStateful: false,
    hidesBoundaries: false,
    isReversed: false,
    hasZeroDigit: false,
    needsZeroDigit: false,
    ...traits,
  }
}
