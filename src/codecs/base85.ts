import type { TextInput } from '../core/basics/input.js'
import { ZERO_GROUP_CHAR } from '../core/pump/codec-tables.js'
import type { CompiledCodec, FormatInfo } from '../core/pump/format-info.js'
import { fastPathFor } from '../kernels/fast-paths.js'
import { decodeRadix, encodeRadix } from '../kernels/radix.js'
import {
  alphabetFormat,
  buildTables,
  checkNotInAlphabet,
  resolveAlphabet,
  type TailOptions,
} from './families/alphabet.js'
import { builtIn, type Codec, type ConfigOf, compileFeeds, fixedRatio } from './families/built-in.js'
import { AdobeDecoder, AdobeEncoder } from './families/radix/adobe-feeds.js'
import { RadixDecoder, RadixEncoder } from './families/radix/feeds.js'

/** The options of `Base85.Z85`. */
export interface Z85Options extends TailOptions {
  /** Whether data of any length is taken, with Ascii85's tail. Off by default: Z85 needs a multiple of 4 bytes. */
  allowPartialGroup?: boolean
}

const ASCII85 = '!"#$%&\'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstu'
const Z85 = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#'
const GIT = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~'

const GROUP_BYTES = 4
const GROUP_CHARS = 5

type Config = ConfigOf<TailOptions>

/** What a variant writes beside its digits: `z` for a group of zeros, and `<~` and `~>` around the text. */
interface Markers {
  readonly hasZeroDigit?: boolean
  readonly hasFrame?: boolean
}

function countZeroDigits(text: TextInput): number {
  const find = (start: number): number =>
    typeof text === 'string' ? text.indexOf('z', start) : text.indexOf(ZERO_GROUP_CHAR, start)
  let count = 0
  for (let at = find(0); at >= 0; at = find(at + 1)) count++
  return count
}

function describe(config: Config, markers: Markers): FormatInfo {
  const { hasZeroDigit, hasFrame } = markers
  resolveAlphabet(config)
  const groups = { ...fixedRatio(GROUP_BYTES, GROUP_CHARS), compile: () => compile(config, markers) }
  if (!hasZeroDigit) return groups
  checkNotInAlphabet(config, hasFrame ? 'z~' : 'z')
  return {
    ...groups,
    markers: hasFrame ? 'z<~>' : 'z',
    encodedSize: (byteCount) => groups.encodedSize(byteCount) + (hasFrame ? '<~~>'.length : 0),
    minEncodedSize: (byteCount) => Math.floor(byteCount / GROUP_BYTES),
    decodedSize: (charCount) => charCount * GROUP_BYTES,
    // Ordinary text should not get the bound for text that is all `z`.
    refineDecodedSize(bound, text) {
      const zeros = countZeroDigits(text)
      return zeros * GROUP_BYTES + groups.decodedSize(bound / GROUP_BYTES - zeros)
    },
  }
}

function compile(config: Config, { hasZeroDigit, hasFrame }: Markers): CompiledCodec {
  const zeros = { isStateful: true, abbreviatesZeroGroups: true, requiresZeroAbbreviation: config.checkTrailingBits }
  const group: [number, number] = [GROUP_CHARS, GROUP_BYTES]
  const tables = hasZeroDigit
    ? buildTables(config, 'radix', group, zeros, { z: 85 })
    : buildTables(config, 'radix', group)
  const [Encoder, Decoder] = hasFrame ? [AdobeEncoder, AdobeDecoder] : [RadixEncoder, RadixDecoder]
  return compileFeeds(config, tables, fastPathFor(tables, encodeRadix, decodeRadix), Encoder, Decoder)
}

function base85(name: string, defaults: Z85Options, markers: Markers = {}): Codec<Z85Options> {
  const maxEncodeEmit = markers.hasFrame ? GROUP_CHARS + 1 : GROUP_CHARS
  return builtIn<Z85Options>(
    (config) => describe(config, markers),
    alphabetFormat(name, name, [maxEncodeEmit, GROUP_BYTES], { checkTrailingBits: false, ...defaults }),
  )
}

/**
 * The family of Base85 codecs, which turn four bytes into five characters: pick one. They differ in alphabet and
 * framing, and cannot read each other.
 *
 * @example
 * Base85.Ascii85.encode('kiwi') // => 'CMA!,'
 */
export const Base85: {
  /**
   * Base85 in the characters `!` to `u`, with `z` for four zero bytes, and no markers.
   *
   * @example
   * Base85.Ascii85.encode('kiwi') // => 'CMA!,'
   */
  readonly Ascii85: Codec<TailOptions>
  /**
   * Ascii85 between `<~` and `~>`. While lenient, it also reads text with no markers, or only `~>` as in a PDF.
   *
   * @example
   * Base85.Adobe.encode('kiwi') // => '<~CMA!,~>'
   */
  readonly Adobe: Codec<TailOptions>
  /**
   * ZeroMQ's Base85 (RFC 32), with no quotes or backslash. The data must be a multiple of 4 bytes, unless
   * `allowPartialGroup` is set.
   *
   * @example
   * Base85.Z85.encode('kiwi') // => 'yIw0b'
   */
  readonly Z85: Codec<Z85Options>
  /**
   * Base85 in the alphabet of git and of Python's `b85encode`.
   *
   * @example
   * Base85.Git.encode('kiwi') // => 'YiW0B'
   */
  readonly Git: Codec<TailOptions>
} = /* @__PURE__ */ Object.freeze({
  Ascii85: /* @__PURE__ */ base85('Base85.Ascii85', { alphabet: ASCII85 }, { hasZeroDigit: true }),
  Adobe: /* @__PURE__ */ base85('Base85.Adobe', { alphabet: ASCII85 }, { hasZeroDigit: true, hasFrame: true }),
  Z85: /* @__PURE__ */ base85('Base85.Z85', { alphabet: Z85, allowPartialGroup: false }),
  Git: /* @__PURE__ */ base85('Base85.Git', { alphabet: GIT }),
})
