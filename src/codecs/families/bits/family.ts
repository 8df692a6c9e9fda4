// One to six bits a character, as the size of the alphabet decides.
import type { Tier } from '../../../core/basics/backend.js'
import { badOption } from '../../../core/config.js'
import type { Format, PaddingOptions } from '../../../core/options.js'
import { type Scheme, wholeBits } from '../../../core/pump/scheme.js'
import { NO_SHORTCUT } from '../../../core/pump/shortcut.js'
import type { Watch } from '../../../core/pump/watcher.js'
import { decodeBits, encodeBits } from '../../../kernels/bits.js'
import { decodeShortBits, encodeShortBits } from '../../../kernels/short-bits.js'
import { plainTier, type Tiers, tiersOf } from '../../../kernels/tiers.js'
import {
  type AlphabetOptions,
  alphabetFormat,
  type Letters,
  lettersOf,
  schemeOf,
  type TailOptions,
  type Traits,
} from '../alphabet.js'
import { builtIn, type Codec, type Compiled, type ConfigOf, fixedRatio, type Outline } from '../built-in.js'
import { BitsDecoder, BitsEncoder } from './feeds.js'

/** The options of a format in which each character stands for a fixed number of bits. */
export interface BitPackingOptions extends AlphabetOptions {
  /** Which end of a byte comes first: the most significant bit (the default) or the least. */
  bitOrder?: 'msb' | 'lsb'
}

/** The options of a bit-packing format whose last group may be short, and is padded. */
export interface PaddedOptions extends BitPackingOptions, TailOptions, PaddingOptions {}

type Config = ConfigOf<BitPackingOptions>

/** The fewest characters that end on a byte, and those bytes. */
export function groupOf(alphabet: string): [chars: number, bytes: number] {
  const bits = wholeBits(alphabet.length)
  let chars = 1
  while ((chars * bits) % 8 !== 0) chars++
  return [chars, (chars * bits) / 8]
}

/** A format that has a default for `padEncoded` is padded. */
export function bitsFormat<Options extends PaddedOptions>(
  name: string,
  id: string,
  defaults: Options & { alphabet: string },
): Format<Options> {
  const group = groupOf(defaults.alphabet)
  const padTo = 'padEncoded' in defaults ? group[0] : 0
  return { ...alphabetFormat(name, id, group, { bitOrder: 'msb', ...defaults }), padTo }
}

export function bitsOutline(config: Config, letters: Letters = lettersOf(config)): Outline<Letters> {
  if (config.bitOrder !== 'msb' && config.bitOrder !== 'lsb') throw badOption(config, "bitOrder must be 'msb' or 'lsb'")
  return { ...fixedRatio(wholeBits(letters.alphabet.length), 8), derived: letters, characters: letters.alphabet }
}

export function bitsScheme(config: Config, traits?: Traits): Scheme {
  return schemeOf(config, 'bits', groupOf(config.alphabet), { isReversed: config.bitOrder === 'lsb', ...traits })
}

/** @param native The engine's own methods, where it has some for this alphabet. */
export function bitsTiers(config: Config, scheme: Scheme, native?: Tier): Tiers {
  const short = !scheme.isReversed && {
    encodeShortcut: encodeShortBits(scheme),
    decodeShortcut: decodeShortBits(scheme),
  }
  const tiers = tiersOf(scheme, { ...plainTier(scheme, encodeBits, decodeBits), ...short }, native)
  // No shortcut writes lines.
  return config.lineBreakInterval > 0 ? { ...tiers, encodeShortcut: NO_SHORTCUT } : tiers
}

export function compileBits(
  config: Config,
  scheme: Scheme = bitsScheme(config),
  tiers: Tiers = bitsTiers(config, scheme),
  watchers?: Watch[],
): Compiled {
  return {
    ...tiers,
    scheme,
    newEncoder: () => new BitsEncoder(config, scheme, tiers.encodeRun),
    newDecoder: () => new BitsDecoder(config, scheme, tiers.decodeRun, watchers),
  }
}

/** A padded format that needs nothing but its alphabet. */
export function paddedBits(
  name: string,
  id: string,
  defaults: PaddedOptions & { alphabet: string },
): Codec<PaddedOptions> {
  const format = bitsFormat<PaddedOptions>(name, id, { padEncoded: true, checkTrailingBits: false, ...defaults })
  return builtIn<PaddedOptions>({ outline: bitsOutline, compile: compileBits }, format)
}
