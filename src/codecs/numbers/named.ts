import type { Codec } from '../built-in.js'
import { BITCOIN_ALPHABET, type WholeNumberOptions, wholeNumber } from './config.js'

/** The data as one number in radix 58. The three share their characters, so the wrong one gives other bytes and no error. */
export const Base58: {
  /** Bitcoin's alphabet, which IPFS, Solana and `basenc` use too. */
  readonly Default: Codec<WholeNumberOptions>
  /** Flickr's alphabet, with lower case first. */
  readonly Flickr: Codec<WholeNumberOptions>
  /** The alphabet of the XRP Ledger. */
  readonly Ripple: Codec<WholeNumberOptions>
} = /* @__PURE__ */ Object.freeze({
  Default: /* @__PURE__ */ wholeNumber('Base58.Default', 'Base58', { alphabet: BITCOIN_ALPHABET }),
  Flickr: /* @__PURE__ */ wholeNumber('Base58.Flickr', 'Base58', {
    alphabet: '123456789abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ',
  }),
  Ripple: /* @__PURE__ */ wholeNumber('Base58.Ripple', 'Base58', {
    alphabet: 'rpshnaf39wBUDNEGHJKLM4PQRST7VWXYZ2bcdeCg65jkm8oFqi1tuvAxyz',
  }),
})

/** The data as one number in `0-9a-z`. It writes lower case and reads either. */
export const Base36: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber('Base36', 'Base36', {
  alphabet: '0123456789abcdefghijklmnopqrstuvwxyz',
})

/** The data as one number in `0-9A-Za-z`. For the other order in use, see `Alphabet.Base62LowerFirst`. */
export const Base62: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber('Base62', 'Base62', {
  alphabet: '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz',
})

/** Exactly 16 bytes as one number of 26 digits. It writes upper case and reads either, with no aliases. */
export const Ulid: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber('Ulid', 'Ulid', {
  alphabet: '0123456789ABCDEFGHJKMNPQRSTVWXYZ',
  byteLength: 16,
})
