import type { NativeTier } from '../core/backend.js'
import { nativeHex } from '../kernels/native-hex.js'
import { BitPackingConfig, type BitPackingOptions, bitPackingFormat, type PaddedOptions } from './bit-packing.js'
import { builtIn, type Codec } from './built-in.js'
import { type CrockfordOptions, crockford } from './crockford.js'

const HEX = '0123456789ABCDEF'

class Base16Config extends BitPackingConfig {
  override nativeTier(): NativeTier | undefined {
    if (this.bitOrder !== 'msb' || ![HEX, HEX.toLowerCase()].includes(this.alphabet)) return undefined
    const tier = nativeHex(this.scheme, this.alphabet === HEX)
    // The engine reads both cases, whatever we ask.
    return this.ignoreCase ? tier : tier && { encode: tier.encode, slowerUpTo: tier.slowerUpTo }
  }
}

function unpadded(
  name: string,
  Config: typeof BitPackingConfig<BitPackingOptions>,
  alphabet: string,
): Codec<BitPackingOptions> {
  return builtIn(new Config({}, bitPackingFormat(name, name, { alphabet })))
}

function padded(name: string, id: string, defaults: PaddedOptions & { alphabet: string }): Codec<PaddedOptions> {
  const format = bitPackingFormat<PaddedOptions>(name, id, { padEncoded: true, checkTrailingBits: false, ...defaults })
  return builtIn(new BitPackingConfig({}, format))
}

/** Eight binary digits for each byte. */
export const Base2: Codec<BitPackingOptions> = /* @__PURE__ */ unpadded('Base2', BitPackingConfig, '01')

/** Hexadecimal, RFC 4648 section 8. It writes upper case and reads either. */
export const Base16: Codec<BitPackingOptions> = /* @__PURE__ */ unpadded('Base16', Base16Config, HEX)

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
