import type { NativeTier } from '../core/basics/backend.js'
import { EQUALS_SIGN, HYPHEN } from '../core/basics/characters.js'
import type { TextInput } from '../core/basics/input.js'
import { badOption } from '../core/config.js'
import type { DecodePump } from '../core/pump/decode-pump.js'
import type { Framing } from '../core/pump/framing.js'
import { nativeBase64 } from '../kernels/native-base64.js'
import { BitPackingConfig, bitPackingFormat, type PaddedOptions } from './bit-packing.js'
import { BoundaryFraming, findHyphenRun } from './boundaries.js'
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

  /** Whether a hyphen would pass although the encoder never writes one. Whatever it writes has to decode. */
  get passesHyphens(): boolean {
    const written = this.alphabet + this.paddingChar + (this.lineBreakInterval > 0 ? this.lineSeparator : '')
    return !written.includes('-') && !this.isForeign(HYPHEN)
  }

  override newFraming(pump: DecodePump): Framing | undefined {
    return this.passesHyphens ? new BoundaryFraming(pump) : undefined
  }

  protected override plainnessTest(): ((text: TextInput) => boolean) | undefined {
    return this.passesHyphens ? (text) => findHyphenRun(text, 0) < 0 : undefined
  }

  override nativeTier(): NativeTier | undefined {
    const { scheme } = this
    // The engine pads with '=' or not at all.
    const hasUsualPadding = !scheme.padding || scheme.padding === EQUALS_SIGN
    return this.hasRfcAlphabet && !scheme.isReversed && hasUsualPadding ? nativeBase64(scheme) : undefined
  }
}

/** To `atob`, a byte order mark is a bad character. */
class WebConfig extends Base64Config {
  override newFraming(pump: DecodePump): Framing {
    const framing = super.newFraming(pump) ?? pump.framing
    framing.skipsMark = false
    return framing
  }
}

function base64(name: string, alphabet: string, defaults?: Base64Options, Config = Base64Config): Codec<Base64Options> {
  const all = {
    alphabet,
    padEncoded: true,
    checkTrailingBits: false,
    acceptAliases: true,
    encodeToUrlSafe: false,
    ...defaults,
  }
  return builtIn(new Config({}, bitPackingFormat(`Base64.${name}`, 'Base64', all)))
}

/** The Base64 codecs of RFC 4648. All but `Web` read both alphabets and any padding, until they are made `strict()`. */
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
  /** Writes as `Default` does, and reads exactly what `atob` and `Uint8Array.fromBase64` read. */
  readonly Web: Codec<Base64Options>
} = /* @__PURE__ */ Object.freeze({
  Default: /* @__PURE__ */ base64('Default', STANDARD),
  UrlSafe: /* @__PURE__ */ base64('UrlSafe', URL_SAFE),
  UrlSafeNoPad: /* @__PURE__ */ base64('UrlSafeNoPad', URL_SAFE, { padEncoded: false }),
  Pem: /* @__PURE__ */ base64('Pem', STANDARD, { lineBreakInterval: 64 }),
  Mime: /* @__PURE__ */ base64('Mime', STANDARD, { lineBreakInterval: 76, lineSeparator: '\r\n' }),
  Web: /* @__PURE__ */ base64('Web', STANDARD, { acceptAliases: false, checkPaddingIfPresent: true }, WebConfig),
})
