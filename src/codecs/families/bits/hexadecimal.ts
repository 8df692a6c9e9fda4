import type { Tier } from '../../../core/basics/backend.js'
import { badOption } from '../../../core/config.js'
import { watchOpening } from '../../../core/pump/decode-pump.js'
import { inTurn, type Kernel } from '../../../core/pump/kernel.js'
import { isAscii, spellings } from '../../../core/pump/kinds.js'
import type { Scheme } from '../../../core/pump/scheme.js'
import type { Watch } from '../../../core/pump/watcher.js'
import { nativeHex } from '../../../kernels/native-hex.js'
import { lettersOf } from '../alphabet.js'
import { builtIn, type Codec, type Compiled, type ConfigOf, type Outline } from '../built-in.js'
import { type SeparatorOptions, skipValues, watchSeparators, withSeparatorOption } from '../separators.js'
import { type BitPackingOptions, bitsFormat, bitsOutline, bitsScheme, bitsTiers, compileBits } from './family.js'
import { decodePrefixedBytes, decodeWithPrefix, encodeWithPrefix, PrefixEncoder, PrefixWatcher } from './prefix.js'

/** The options of `Base16` and `Hex`. */
export interface Base16Options extends BitPackingOptions, SeparatorOptions {
  /**
   * Written in front of each message, such as `'0x'` or `'\\x'`. Lenient decoding passes over it in front of any byte,
   * and does not need it. `strict()` needs it, once.
   */
  prefix?: string
}

type Config = ConfigOf<Base16Options>

const ALPHABET = '0123456789ABCDEF'
const DIGITS_IN_BYTE = 2

function outline(config: Config): Outline<Base16Options> {
  const { prefix, options } = config
  const letters = lettersOf(config)
  const bits = bitsOutline(config, letters)
  if (prefix === '') return bits
  const digits = spellings(letters, letters.alphabet)
  const markers = [...prefix].filter((char) => /[!-~]/.test(char) && !digits.includes(char)).join('')
  if (!isAscii(prefix) || markers === '') {
    throw badOption(config, 'prefix must be ASCII, and hold a visible character that is no digit')
  }
  const derived = { ...letters, checkSeparators: options.checkSeparators ?? true }
  return { ...bits, derived, characters: letters.alphabet + markers, prefix }
}

function nativeTier({ alphabet, ignoreCase }: Config, scheme: Scheme): Tier | undefined {
  if (scheme.isReversed || ![ALPHABET, ALPHABET.toLowerCase()].includes(alphabet)) return undefined
  const tier = nativeHex(scheme, alphabet === ALPHABET)
  // The engine reads both cases, whatever we ask.
  return ignoreCase ? tier : { encodeShortcut: tier?.encodeShortcut }
}

function compile(config: Config): Compiled {
  const { prefix } = config
  const scheme = bitsScheme(config, { skipValue: skipValues(config, DIGITS_IN_BYTE), isStateful: prefix !== '' })
  const tiers = bitsTiers(config, scheme, nativeTier(config, scheme))
  const separators = watchSeparators(config, scheme)
  if (prefix === '') return compileBits(config, scheme, tiers, [watchOpening, ...separators])
  const watchPrefix: Watch = (next, pump) => new PrefixWatcher(next, pump, scheme, prefix)
  const prefixedBytes: Kernel = (cursor) => decodePrefixedBytes(scheme, prefix, cursor)
  const decodeRun = inTurn(config.isLenient ? prefixedBytes : undefined, tiers.decodeRun)
  return {
    ...compileBits(config, scheme, { ...tiers, decodeRun }, [watchOpening, watchPrefix, ...separators]),
    encodeShortcut: encodeWithPrefix(prefix, tiers.encodeShortcut),
    decodeShortcut: decodeWithPrefix(prefix, tiers.decodeShortcut),
    newEncoder: () => new PrefixEncoder(config, scheme, tiers.encodeRun),
  }
}

export function hexadecimal(name: string, defaults?: Base16Options): Codec<Base16Options> {
  const format = bitsFormat<Base16Options>(name, 'Base16', { alphabet: ALPHABET, prefix: '', ...defaults })
  return builtIn({ outline, compile }, withSeparatorOption(format))
}
