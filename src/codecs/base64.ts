import { EQUALS_SIGN, HYPHEN } from '../core/basics/characters.js'
import { optionError } from '../core/config.js'
import { characterClassesOf, SKIPPED } from '../core/pump/character-classes.js'
import type { CodecTables } from '../core/pump/codec-tables.js'
import type { FastPath } from '../core/pump/fast-path.js'
import type { CompiledCodec, FormatInfo } from '../core/pump/format-info.js'
import type { FilterFactory } from '../core/pump/input-filter.js'
import { StartOfTextFilter } from '../core/pump/start-of-text-filter.js'
import { nativeBase64 } from '../kernels/native-base64.js'
import { bitsFormat, bitsTables, compileBits, describeBits, type PaddedOptions } from './families/bits/family.js'
import { PemBoundaryFilter } from './families/bits/pem-boundary-filter.js'
import { builtIn, type Codec, type ConfigOf } from './families/built-in.js'
import { codecFamily } from './families/codec-family.js'

/** The options of the Base64 codecs. */
export interface Base64Options extends PaddedOptions {
  /** Whether decoding accepts both `+/` and `-_`. On by default. It has no effect with a custom alphabet. */
  acceptAliases?: boolean
  /** Whether to write `-_` instead of `+/`. */
  encodeToUrlSafe?: boolean
}

const STANDARD = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const URL_SAFE = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'

type Config = ConfigOf<Base64Options>

function isRfcAlphabet(alphabet: string): boolean {
  return alphabet === STANDARD || alphabet === URL_SAFE
}

function describe(config: Config): FormatInfo {
  const { encodeToUrlSafe = config.alphabet === URL_SAFE } = config.options
  const info = describeBits(config, () => compile(config))
  if (isRfcAlphabet(config.alphabet)) {
    Object.assign(config, { encodeToUrlSafe, alphabet: encodeToUrlSafe ? URL_SAFE : STANDARD })
  } else if (encodeToUrlSafe) throw optionError(config, 'encodeToUrlSafe cannot be used with a custom alphabet')
  return info
}

/**
 * Whether the decoder accepts hyphens although the encoder never writes them. Only in that case is it safe to reject
 * PEM boundaries, because the encoder's own output must always decode.
 */
function acceptsStrayHyphens(config: Config, hasAliases: boolean): boolean {
  const written = config.alphabet + config.paddingChar + (config.lineBreakInterval > 0 ? config.lineSeparator : '')
  return !written.includes('-') && (hasAliases || characterClassesOf(config)[HYPHEN] === SKIPPED)
}

function nativeFastPath({ alphabet }: Config, tables: CodecTables): FastPath | undefined {
  // The native methods support only '=' as padding.
  const hasUsualPadding = !tables.padding || tables.padding === EQUALS_SIGN
  return isRfcAlphabet(alphabet) && !tables.isLsbFirst && hasUsualPadding ? nativeBase64(tables) : undefined
}

function compile(config: Config): CompiledCodec {
  const hasAliases = config.acceptAliases && isRfcAlphabet(config.alphabet)
  const rejectsPemBoundaries = acceptsStrayHyphens(config, hasAliases)
  const tables = bitsTables(config, { rejectsPemBoundaries }, hasAliases ? { '+': 62, '/': 63, '-': 62, _: 63 } : {})
  // `Base64.Web` matches `atob`, which rejects a byte order mark.
  const skipsByteOrderMark = config.format.name !== 'Base64.Web'
  const filters: FilterFactory[] = [(next, pump) => new StartOfTextFilter(next, pump, skipsByteOrderMark)]
  if (rejectsPemBoundaries) filters.unshift((next, pump) => new PemBoundaryFilter(next, pump))
  return compileBits(config, tables, filters, nativeFastPath(config, tables))
}

function base64(name: string, alphabet: string, defaults?: Base64Options): Codec<Base64Options> {
  const allDefaults = {
    alphabet,
    padEncoded: true,
    checkTrailingBits: false,
    acceptAliases: true,
    encodeToUrlSafe: false,
    ...defaults,
  }
  return builtIn(describe, bitsFormat<Base64Options>(`Base64.${name}`, 'Base64', allDefaults))
}

/**
 * The family of Base64 codecs. Choose a member, usually `Base64.Default`. All except `Web` decode both alphabets and
 * accept any amount of padding, unless you call `strict()`.
 *
 * @example
 * Base64.Default.encode('kiwi') // => 'a2l3aQ=='
 * decodeToString('a2l3aQ==', Base64.Default) // => 'kiwi'
 */
export const Base64: {
  /**
   * Standard Base64 (RFC 4648 section 4), written with `+/` and padding. Decoding also accepts `-_`, whitespace and
   * missing padding.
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
   * Standard Base64 in lines of 64 characters separated by LF, as in the body of a PEM block. To handle the BEGIN and
   * END lines too, use `encodePem` and `decodePem`.
   *
   * @example
   * Base64.Pem.encode(new Uint8Array(51)) // => 'A'.repeat(64) + '\nAAAA'
   */
  readonly Pem: Codec<Base64Options>
  /**
   * Standard Base64 in lines of 76 characters separated by CRLF, as in mail (RFC 2045). Like `Default`, it decodes `-`
   * and `_` as digits, so the `-- ` that starts a mail footer can become data. Set `acceptAliases: false` to reject it
   * instead.
   *
   * @example
   * Base64.Mime.encode(new Uint8Array(60)) // => 'A'.repeat(76) + '\r\nAAAA'
   */
  readonly Mime: Codec<Base64Options>
  /**
   * Standard Base64 that accepts exactly the same text as `atob` and `Uint8Array.fromBase64`.
   *
   * @example
   * Base64.Web.decode('+/8=') // => Uint8Array.of(251, 255)
   * Base64.Web.decode('-_8=') // throws INVALID_CHARACTER at 0
   */
  readonly Web: Codec<Base64Options>
} = /* @__PURE__ */ codecFamily({
  Default: /* @__PURE__ */ base64('Default', STANDARD),
  UrlSafe: /* @__PURE__ */ base64('UrlSafe', URL_SAFE),
  UrlSafeNoPad: /* @__PURE__ */ base64('UrlSafeNoPad', URL_SAFE, { padEncoded: false }),
  Pem: /* @__PURE__ */ base64('Pem', STANDARD, { lineBreakInterval: 64 }),
  Mime: /* @__PURE__ */ base64('Mime', STANDARD, { lineBreakInterval: 76, lineSeparator: '\r\n' }),
  Web: /* @__PURE__ */ base64('Web', STANDARD, { acceptAliases: false, checkPaddingIfPresent: true }),
})
