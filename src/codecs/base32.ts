import { type CrockfordOptions, crockford } from './families/bits/crockford.js'
import { type PaddedOptions, paddedBits } from './families/bits/family.js'
import type { Codec } from './families/built-in.js'

/**
 * The family of Base32 codecs: pick one, usually `Base32.Default`. Each writes upper case and reads either.
 *
 * @example
 * Base32.Default.encode('kiwi') // => 'NNUXO2I='
 */
export const Base32: {
  /**
   * Standard Base32 (RFC 4648 section 6) in `A-Z2-7` with padding, as in one-time password secrets.
   *
   * @example
   * Base32.Default.encode('kiwi') // => 'NNUXO2I='
   * Base32.Default.decode('nnux o2i') // => Uint8Array.of(107, 105, 119, 105)
   */
  readonly Default: Codec<PaddedOptions>
  /**
   * Base32 in `0-9A-V` with padding (RFC 4648 section 7).
   *
   * @example
   * Base32.Hex.encode('kiwi') // => 'DDKNEQ8='
   */
  readonly Hex: Codec<PaddedOptions>
  /**
   * Base32 in Crockford's alphabet, unpadded, for codes that people type. Bits are packed as in RFC 4648: for a ULID,
   * take `Ulid`.
   *
   * @example
   * Base32.Crockford.with({ hyphenInterval: 4 }).encode('kiwi') // => 'DDMQ-ET8'
   */
  readonly Crockford: Codec<CrockfordOptions>
} = /* @__PURE__ */ Object.freeze({
  Default: /* @__PURE__ */ paddedBits('Base32.Default', 'Base32', { alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567' }),
  Hex: /* @__PURE__ */ paddedBits('Base32.Hex', 'Base32', { alphabet: '0123456789ABCDEFGHIJKLMNOPQRSTUV' }),
  Crockford: /* @__PURE__ */ crockford(),
})
