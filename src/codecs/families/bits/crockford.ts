import { checkCount } from '../../../core/basics/input.js'
import { badOption } from '../../../core/config.js'
import { wrappedSize } from '../../../core/pump/lines.js'
import { SKIP } from '../../../core/pump/scheme.js'
import { keepOutOfAlphabet, lettersOf, type TailOptions } from '../alphabet.js'
import { builtIn, type Codec, type Compiled, type ConfigOf, type Outline } from '../built-in.js'
import {
  CHECK_SYMBOLS,
  CrockfordDecoder,
  CrockfordEncoder,
  GROUP_CHARS,
  hasCheck,
  inOutputCase,
} from './crockford-feeds.js'
import { type BitPackingOptions, bitsFormat, bitsOutline, bitsScheme, bitsTiers } from './family.js'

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

function outline(config: Config): Outline<CrockfordOptions> {
  const { checkSymbol, checksum, hyphenInterval } = config
  const letters = lettersOf(config)
  checkCount('hyphenInterval', hyphenInterval)
  if (checkSymbol !== null && ![...CHECK_SYMBOLS, 'u'].includes(checkSymbol)) {
    throw badOption(config, 'checkSymbol must be one of *~$=Uu')
  }
  if (checkSymbol && checksum) throw badOption(config, 'checkSymbol and checksum exclude each other')
  if (hyphenInterval) keepOutOfAlphabet(config, letters, '-')
  const markers = inOutputCase(config, checksum ? CHECK_SYMBOLS : (checkSymbol ?? ''))
  keepOutOfAlphabet(config, letters, markers)
  const bits = bitsOutline(config, letters)
  return {
    ...bits,
    characters: letters.alphabet + markers,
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

function compile(config: Config): Compiled {
  const isStateful = hasCheck(config) || config.hyphenInterval > 0
  const scheme = bitsScheme(config, { aliases: aliasesOf(config), isStateful })
  const { encodeRun, decodeRun, encodeShortcut, decodeShortcut } = bitsTiers(config, scheme)
  return {
    scheme,
    encodeShortcut: isStateful ? undefined : encodeShortcut,
    decodeShortcut: hasCheck(config) ? undefined : decodeShortcut,
    newEncoder: () => new CrockfordEncoder(config, scheme, encodeRun),
    newDecoder: () => new CrockfordDecoder(config, scheme, decodeRun),
  }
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
  return builtIn({ outline, compile }, format)
}
