import type { NativeTier } from '../core/backend.js'
import { EQUALS_SIGN } from '../core/characters.js'
import { badOption } from '../core/config.js'
import { nativeBase64 } from '../kernels/native-base64.js'
import { BitPackingConfig, bitPackingFormat, type PaddedOptions } from './bit-packing.js'
import { builtIn, type Codec } from './built-in.js'

/** The options of the Base64 codecs. */
export interface Base64Options extends PaddedOptions {
  /** Whether decoding reads both `+/` and `-_`. On by default. A custom alphabet has no aliases. */
  acceptAliases?: boolean
  /** Whether to write `-_` in place of `+/`. */
  encodeToUrlSafe?: boolean
}

const STANDARD = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const URL_SAFE = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'

class Base64Config extends BitPackingConfig<Base64Options> {
  declare readonly acceptAliases: boolean
  declare encodeToUrlSafe: boolean

  get hasRfcAlphabet(): boolean {
    return this.alphabet === STANDARD || this.alphabet === URL_SAFE
  }

  protected override settle(): void {
    super.settle()
    const { encodeToUrlSafe } = this.options
    if (encodeToUrlSafe && !this.hasRfcAlphabet) throw badOption(this, 'encodeToUrlSafe does not suit this alphabet')
    if (encodeToUrlSafe !== undefined && this.hasRfcAlphabet) this.alphabet = encodeToUrlSafe ? URL_SAFE : STANDARD
    this.encodeToUrlSafe = this.alphabet === URL_SAFE
  }

  protected override aliases(): Record<string, number> {
    return this.acceptAliases && this.hasRfcAlphabet ? { '+': 62, '/': 63, '-': 62, _: 63 } : {}
  }

  override nativeTier(): NativeTier | undefined {
    const { scheme } = this
    // The engine pads with '=' or not at all.
    const hasUsualPadding = !scheme.padding || scheme.padding === EQUALS_SIGN
    return this.hasRfcAlphabet && !scheme.isReversed && hasUsualPadding ? nativeBase64(scheme) : undefined
  }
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
  return builtIn(new Base64Config({}, bitPackingFormat(`Base64.${name}`, 'Base64', all)))
}

/** The Base64 codecs of RFC 4648. Each reads both alphabets, with or without padding, until it is made `strict()`. */
export const Base64: {
  /** Section 4: `+/`, padded. */
  readonly Default: Codec<Base64Options>
  /** Section 5: `-_`, padded. */
  readonly UrlSafe: Codec<Base64Options>
  /** Section 5 without padding, as in JWTs. */
  readonly UrlSafeNoPad: Codec<Base64Options>
  /** `Default` in lines of 64 with LF. For the BEGIN and END lines, see `encodePem`. */
  readonly Pem: Codec<Base64Options>
  /** `Default` in lines of 76 with CRLF. */
  readonly Mime: Codec<Base64Options>
} = /* @__PURE__ */ Object.freeze({
  Default: /* @__PURE__ */ base64('Default', STANDARD),
  UrlSafe: /* @__PURE__ */ base64('UrlSafe', URL_SAFE),
  UrlSafeNoPad: /* @__PURE__ */ base64('UrlSafeNoPad', URL_SAFE, { padEncoded: false }),
  Pem: /* @__PURE__ */ base64('Pem', STANDARD, { lineBreakInterval: 64 }),
  Mime: /* @__PURE__ */ base64('Mime', STANDARD, { lineBreakInterval: 76, lineSeparator: '\r\n' }),
})
