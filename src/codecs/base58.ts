import type { Codec } from './families/built-in.js'
import { BITCOIN_ALPHABET, type WholeNumberOptions, wholeNumber } from './families/numbers/family.js'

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
