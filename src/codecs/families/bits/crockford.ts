import { checkCount } from '../../../core/basics/input.js'
import { optionError } from '../../../core/config.js'
import { SKIP } from '../../../core/pump/codec-tables.js'
import type { CompiledCodec, FormatInfo } from '../../../core/pump/format-info.js'
import { wrappedSize } from '../../../core/pump/line-wrapper.js'
import { checkNotInAlphabet, type TailOptions } from '../alphabet.js'
import { builtIn, type Codec, type ConfigOf, compileFeeds } from '../built-in.js'
import {
  CHECK_SYMBOLS,
  CrockfordDecoder,
  CrockfordEncoder,
  GROUP_CHARS,
  hasCheck,
  inOutputCase,
} from './crockford-feeds.js'
import { type BitPackingOptions, bitsFastPath, bitsFormat, bitsTables, describeBits } from './family.js'

/** The options of `Base32.Crockford`. */
export interface CrockfordOptions extends BitPackingOptions, TailOptions {
  /** Whether decoding reads `O` as 0, `I` and `L` as 1, and skips `-`. On by default. */
  acceptAliases?: boolean
  /** A hyphen goes between every so many characters; 0 (the default) for none. */
  hyphenInterval?: number
  /** A fixed character that ends the text: one of `*~$=Uu`. It checks nothing about the data; `checksum` does. */
  checkSymbol?: string | null
  /** Whether the text ends in Crockford's check digit: the number that the digits spell, modulo 37. */
  checksum?: boolean
  /** Whether `flush()` ends a message with its check character and restarts the hyphens. On by default. */
  finalizeWhenFlushed?: boolean
}

type Config = ConfigOf<CrockfordOptions>

const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ'

function describe(config: Config): FormatInfo {
  const { checkSymbol, checksum, hyphenInterval } = config
  const bits = describeBits(config, () => compile(config))
  checkCount('hyphenInterval', hyphenInterval)
  if (checkSymbol !== null && ![...CHECK_SYMBOLS, 'u'].includes(checkSymbol)) {
    throw optionError(config, 'checkSymbol must be one of *~$=Uu')
  }
  if (checkSymbol && checksum) throw optionError(config, 'checkSymbol and checksum exclude each other')
  if (hyphenInterval) checkNotInAlphabet(config, '-')
  const markers = inOutputCase(config, checksum ? CHECK_SYMBOLS : (checkSymbol ?? ''))
  checkNotInAlphabet(config, markers)
  return {
    ...bits,
    markers,
    // A step emits one group, or a tail and the check character, which is no longer.
    maxEncodeEmit: GROUP_CHARS + (hyphenInterval > 0 ? Math.ceil(GROUP_CHARS / hyphenInterval) : 0),
    encodedSize: (byteCount) =>
      wrappedSize(bits.encodedSize(byteCount) + (byteCount > 0 && hasCheck(config) ? 1 : 0), hyphenInterval, 1),
  }
}

function aliasesOf({ acceptAliases, alphabet, hyphenInterval }: Config): Record<string, number> {
  if (!acceptAliases || alphabet.toUpperCase() !== ALPHABET) return hyphenInterval ? { '-': SKIP } : {}
  const [o, i, l] = alphabet === ALPHABET ? 'OIL' : 'oil'
  return { [o]: 0, [i]: 1, [l]: 1, '-': SKIP }
}

function compile(config: Config): CompiledCodec {
  const isStateful = hasCheck(config) || config.hyphenInterval > 0
  const tables = bitsTables(config, { isStateful }, aliasesOf(config))
  const fastPath = { ...bitsFastPath(config, tables) }
  if (isStateful) fastPath.encodeShortcuts = []
  if (hasCheck(config)) fastPath.decodeShortcuts = []
  return compileFeeds(config, tables, fastPath, CrockfordEncoder, CrockfordDecoder)
}

export function crockford(): Codec<CrockfordOptions> {
  const format = bitsFormat<CrockfordOptions>('Base32.Crockford', 'Crockford', {
    alphabet: ALPHABET,
    acceptAliases: true,
    checkTrailingBits: false,
    hyphenInterval: 0,
    checkSymbol: null,
    checksum: false,
    finalizeWhenFlushed: true,
  })
  return builtIn(describe, format)
}
