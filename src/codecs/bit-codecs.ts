import { BitPackingConfig, bitPackingFormat, type PaddedOptions } from './bit-packing.js'
import { builtIn, type Codec } from './built-in.js'
import { type CrockfordOptions, crockford } from './crockford.js'

function padded(name: string, id: string, defaults: PaddedOptions & { alphabet: string }): Codec<PaddedOptions> {
  const format = bitPackingFormat<PaddedOptions>(name, id, { padEncoded: true, checkTrailingBits: false, ...defaults })
  return builtIn(new BitPackingConfig({}, format))
}

/** The Base32 codecs. Each writes upper case and reads either. */
export const Base32: {
  /** RFC 4648 section 6: `A-Z2-7`, padded. */
  readonly Default: Codec<PaddedOptions>
  /** RFC 4648 section 7: `0-9A-V`, padded. */
  readonly Hex: Codec<PaddedOptions>
  /** Crockford's alphabet, unpadded. Bits are packed as in the RFC, which is not how ULID does it. */
  readonly Crockford: Codec<CrockfordOptions>
} = /* @__PURE__ */ Object.freeze({
  Default: /* @__PURE__ */ padded('Base32.Default', 'Base32', { alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567' }),
  Hex: /* @__PURE__ */ padded('Base32.Hex', 'Base32', { alphabet: '0123456789ABCDEFGHIJKLMNOPQRSTUV' }),
  Crockford: /* @__PURE__ */ crockford(),
})

/** Not-Base64-URL: six bits a character, least significant first, in an ASCII-ordered alphabet, padded. */
export const NotBase64Url: Codec<PaddedOptions> = /* @__PURE__ */ padded('NotBase64Url', 'NotBase64Url', {
  alphabet: '-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz',
  bitOrder: 'lsb',
})
