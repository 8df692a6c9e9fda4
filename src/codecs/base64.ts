import type { Tier } from '../core/basics/backend.js'
import { EQUALS_SIGN, HYPHEN } from '../core/basics/characters.js'
import { badOption } from '../core/config.js'
import { kindsOf, SKIPPED } from '../core/pump/kinds.js'
import { OpeningWatcher } from '../core/pump/opening.js'
import type { Scheme } from '../core/pump/scheme.js'
import type { Watch } from '../core/pump/watcher.js'
import { nativeBase64 } from '../kernels/native-base64.js'
import { lettersOf } from './families/alphabet.js'
import { BoundaryWatcher } from './families/bits/boundaries.js'
import {
  bitsFormat,
  bitsOutline,
  bitsScheme,
  bitsTiers,
  compileBits,
  type PaddedOptions,
} from './families/bits/family.js'
import { builtIn, type Codec, type Compiled, type ConfigOf, type Outline } from './families/built-in.js'

/** The options of the Base64 codecs. */
export interface Base64Options extends PaddedOptions {
  /** Whether decoding reads both `+/` and `-_`. On by default. A custom alphabet has no aliases. */
  acceptAliases?: boolean
  /** Whether to write `-_` in place of `+/`. */
  encodeToUrlSafe?: boolean
}

const STANDARD = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const URL_SAFE = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'

type Config = ConfigOf<Base64Options>

function isRfcAlphabet(alphabet: string): boolean {
  return alphabet === STANDARD || alphabet === URL_SAFE
}

function outline(config: Config): Outline<Base64Options> {
  const { encodeToUrlSafe } = config.options
  const letters = lettersOf(config)
  if (isRfcAlphabet(letters.alphabet)) {
    if (encodeToUrlSafe !== undefined) letters.alphabet = encodeToUrlSafe ? URL_SAFE : STANDARD
  } else if (encodeToUrlSafe) throw badOption(config, 'encodeToUrlSafe does not suit this alphabet')
  return { ...bitsOutline(config, letters), derived: { ...letters, encodeToUrlSafe: letters.alphabet === URL_SAFE } }
}

/** Whether a hyphen would pass although the encoder never writes one. Whatever it writes has to decode. */
function passesHyphens(config: Config, hasAliases: boolean): boolean {
  const written = config.alphabet + config.paddingChar + (config.lineBreakInterval > 0 ? config.lineSeparator : '')
  return !written.includes('-') && (hasAliases || kindsOf(config)[HYPHEN] === SKIPPED)
}

function nativeTier({ alphabet }: Config, scheme: Scheme): Tier | undefined {
  // The engine pads with '=' or not at all.
  const hasUsualPadding = !scheme.padding || scheme.padding === EQUALS_SIGN
  return isRfcAlphabet(alphabet) && !scheme.isReversed && hasUsualPadding ? nativeBase64(scheme) : undefined
}

function compile(config: Config): Compiled {
  const hasAliases = config.acceptAliases && isRfcAlphabet(config.alphabet)
  const hidesBoundaries = passesHyphens(config, hasAliases)
  const scheme = bitsScheme(config, {
    aliases: hasAliases ? { '+': 62, '/': 63, '-': 62, _: 63 } : {},
    hidesBoundaries,
  })
  // To `atob`, a byte order mark is a bad character.
  const skipsMark = config.format.name !== 'Base64.Web'
  const watchers: Watch[] = [(next, pump) => new OpeningWatcher(next, pump, skipsMark)]
  if (hidesBoundaries) watchers.unshift((next, pump) => new BoundaryWatcher(next, pump))
  return compileBits(config, scheme, bitsTiers(config, scheme, nativeTier(config, scheme)), watchers)
}

function base64(name: string, alphabet: string, defaults?: Base64Options): Codec<Base64Options> {
  const all = {
    alphabet,
    padEncoded: true,
    checkTrailingBits: false,
    acceptAliases: true,
    encodeToUrlSafe: false,
    ...defaults,
  }
  return builtIn({ outline, compile }, bitsFormat<Base64Options>(`Base64.${name}`, 'Base64', all))
}

/**
 * The family of Base64 codecs: pick one, usually `Base64.Default`. All but `Web` read both alphabets and any padding,
 * until they are made `strict()`.
 *
 * @example
 * Base64.Default.encode('kiwi') // => 'a2l3aQ=='
 * decodeToString('a2l3aQ==', Base64.Default) // => 'kiwi'
 */
export const Base64: {
  /**
   * Standard Base64 (RFC 4648 section 4), written with `+/` and padding. It also reads `-_`, whitespace and text with
   * no padding.
   *
   * @example
   * Base64.Default.encode('kiwi') // => 'a2l3aQ=='
   * Base64.Default.decode('a2l3aQ==') // => Uint8Array.of(107, 105, 119, 105)
   * decodeToString('a2l3aQ==', Base64.Default) // => 'kiwi'
   */
  readonly Default: Codec<Base64Options>
  /**
   * Base64 for URLs and file names (RFC 4648 section 5), written with `-_` and padding.
   *
   * @example
   * Base64.UrlSafe.encode('ok?>') // => 'b2s_Pg=='
   */
  readonly UrlSafe: Codec<Base64Options>
  /**
   * Base64 written with `-_` and no padding, as in JWTs and Node's `base64url`.
   *
   * @example
   * Base64.UrlSafeNoPad.encode('ok?>') // => 'b2s_Pg'
   */
  readonly UrlSafeNoPad: Codec<Base64Options>
  /**
   * Standard Base64 in lines of 64 with LF: the body of a PEM block. For the BEGIN and END lines, see `encodePem` and
   * `decodePem`.
   *
   * @example
   * Base64.Pem.encode(new Uint8Array(51)) // => 'A'.repeat(64) + '\nAAAA'
   */
  readonly Pem: Codec<Base64Options>
  /**
   * Standard Base64 in lines of 76 with CRLF, as in mail (RFC 2045).
   *
   * @example
   * Base64.Mime.encode(new Uint8Array(60)) // => 'A'.repeat(76) + '\r\nAAAA'
   */
  readonly Mime: Codec<Base64Options>
  /**
   * Standard Base64 that reads exactly what `atob` and `Uint8Array.fromBase64` read.
   *
   * @example
   * Base64.Web.decode('+/8=') // => Uint8Array.of(251, 255)
   * Base64.Web.decode('-_8=') // throws INVALID_CHARACTER at 0
   */
  readonly Web: Codec<Base64Options>
} = /* @__PURE__ */ Object.freeze({
  Default: /* @__PURE__ */ base64('Default', STANDARD),
  UrlSafe: /* @__PURE__ */ base64('UrlSafe', URL_SAFE),
  UrlSafeNoPad: /* @__PURE__ */ base64('UrlSafeNoPad', URL_SAFE, { padEncoded: false }),
  Pem: /* @__PURE__ */ base64('Pem', STANDARD, { lineBreakInterval: 64 }),
  Mime: /* @__PURE__ */ base64('Mime', STANDARD, { lineBreakInterval: 76, lineSeparator: '\r\n' }),
  Web: /* @__PURE__ */ base64('Web', STANDARD, { acceptAliases: false, checkPaddingIfPresent: true }),
})
