import { watchOpening } from '../../../core/pump/decode-pump.js'
import { decodeRadix, encodeRadix } from '../../../kernels/radix.js'
import { plainTier, tiersOf } from '../../../kernels/tiers.js'
import { type AlphabetOptions, alphabetFormat, lettersOf, schemeOf } from '../alphabet.js'
import { builtIn, type Codec, type Compiled, type ConfigOf, fixedRatio, type Outline } from '../built-in.js'
import { type SeparatorOptions, skipValues, watchSeparators, withSeparatorOption } from '../separators.js'
import { RadixDecoder, RadixEncoder } from './feeds.js'

type Options = AlphabetOptions & SeparatorOptions

const DIGITS_IN_BYTE = 3

function outline(config: ConfigOf<Options>): Outline<Options> {
  const letters = lettersOf(config)
  return { ...fixedRatio(1, DIGITS_IN_BYTE), derived: letters, characters: letters.alphabet }
}

function compile(config: ConfigOf<Options>): Compiled {
  const scheme = schemeOf(config, 'radix', [DIGITS_IN_BYTE, 1], { skipValue: skipValues(config, DIGITS_IN_BYTE) })
  const { encodeRun, decodeRun } = tiersOf(scheme, plainTier(scheme, encodeRadix, decodeRadix))
  const watchers = [watchOpening, ...watchSeparators(config, scheme)]
  return {
    scheme,
    newEncoder: () => new RadixEncoder(config, scheme, encodeRun),
    newDecoder: () => new RadixDecoder(config, scheme, decodeRun, watchers),
  }
}

/** A format that spells each byte as a number of three digits. */
export function digitsForEachByte(name: string, alphabet: string): Codec<Options> {
  const format = alphabetFormat<AlphabetOptions>(name, name, [DIGITS_IN_BYTE, 1], { alphabet })
  return builtIn({ outline, compile }, withSeparatorOption(format))
}
