// What all families with an alphabet share: its options, its checks and its tables.
import { isLineBreak, MAX_ASCII } from '../../core/basics/characters.js'
import { optionError } from '../../core/config.js'
import { type CodecOptions, type Format, paddingMultiple, type Settings } from '../../core/options.js'
import { caseVariants, characterClassesOf, SKIPPED } from '../../core/pump/character-classes.js'
import {
  type CodecTables,
  floorLog2,
  NOT_A_DIGIT,
  reverseBits,
  SKIP,
  SKIP_BETWEEN_GROUPS,
} from '../../core/pump/codec-tables.js'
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

/** Checks the alphabet, which has as many digits as the format's own unless a range is given, and settles its case. */
export function resolveAlphabet(config: ConfigOf<AlphabetOptions>, range?: [least: number, most: number]): void {
  const { alphabet, encodeToLowercase, options, format } = config
  const radix = alphabet.length
  const usual = format.defaults?.alphabet?.length ?? 0
  const [least, most] = range ?? [usual, usual]
  if (radix < least || radix > most || new Set(alphabet).size !== radix || /[^!-~]/.test(alphabet)) {
    const count = least === most ? least : `${least} to ${most}`
    throw optionError(config, `alphabet must be ${count} different visible ASCII characters`)
  }
  const lowerCase = alphabet.toLowerCase()
  const canFold = new Set(lowerCase).size === radix
  if (options.ignoreCase && !canFold) throw optionError(config, 'ignoreCase does not suit this alphabet')
  if (encodeToLowercase && alphabet !== lowerCase && alphabet !== alphabet.toUpperCase()) {
    throw optionError(config, 'encodeToLowercase does not suit this alphabet')
  }
  Object.assign(config, {
    alphabet: encodeToLowercase ? lowerCase : alphabet,
    ignoreCase: options.ignoreCase ?? canFold,
  })
}

/** Throws if one of `markers` is a digit. */
export function checkNotInAlphabet(config: ConfigOf<AlphabetOptions>, markers: string): void {
  const clash = [...caseVariants(config, markers)].find((char) => config.alphabet.includes(char))
  if (clash) throw optionError(config, `'${clash}' cannot be a digit`)
}

/** With `checkSeparators`, the only skipped characters that may split a group are line breaks. */
export function isAllowedInsideGroup(config: Settings, groupChars: number, code: number): boolean {
  const wrapsInsideGroups = config.lineBreakInterval % groupChars !== 0
  const isOwnSeparator = wrapsInsideGroups && config.lineSeparator.includes(String.fromCharCode(code))
  return !config.checkSeparators || isLineBreak(code) || isOwnSeparator
}

/** @param aliases More characters that the decoder accepts, with the digit value of each. */
export function buildTables(
  config: Settings & { readonly alphabet: string },
  family: CodecTables['family'],
  [groupChars, groupBytes]: [chars: number, bytes: number],
  overrides: Partial<CodecTables> = {},
  aliases: Record<string, number> = {},
): CodecTables {
  const { alphabet, paddingChar } = config
  const bits = floorLog2(alphabet.length)
  const digits = new Uint8Array(alphabet.length)
  const values = new Int8Array(256).fill(NOT_A_DIGIT)
  const define = (char: string, place: number): number => {
    const value = overrides.isLsbFirst && place > 0 ? reverseBits(place) >> (8 - bits) : place
    for (const spelling of caseVariants(config, char)) values[spelling.charCodeAt(0)] = value
    return value
  }
  for (const [char, place] of Object.entries(aliases)) define(char, place)
  for (let place = 0; place < alphabet.length; place++) {
    digits[define(alphabet[place], place)] = alphabet.charCodeAt(place)
  }
  // Last, so that an alias gives way.
  const classes = characterClassesOf(config)
  for (let code = 0; code <= MAX_ASCII; code++) {
    if (classes[code] === SKIPPED)
      values[code] = isAllowedInsideGroup(config, groupChars, code) ? SKIP : SKIP_BETWEEN_GROUPS
    else if (classes[code]) values[code] = NOT_A_DIGIT
  }
  const padding = paddingChar && paddingMultiple(config) > 1 ? paddingChar.charCodeAt(0) : 0
  // Every scheme has every field, in one order, so that the code which reads them sees one shape.
  return {
    family,
    groupBytes,
    groupChars,
    radix: alphabet.length,
    bits,
    digits,
    values,
    shouldWipe: config.backFillBuffers,
    padding,
    requiresPadding: padding !== 0 && config.checkPadding === true,
    isStateful: false,
    rejectsPemBoundaries: false,
    isLsbFirst: false,
    abbreviatesZeroGroups: false,
    requiresZeroAbbreviation: false,
    ...overrides,
  }
}
