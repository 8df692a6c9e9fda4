/** Predefined values for the `alphabet` option. */
export const Alphabet: {
  /** For `Base16`: only consonants, so the text never contains a word. */
  readonly Base16Consonants: string
  /** For `Base32`: the same consonants, in upper and lower case. */
  readonly Base32Consonants: string
  /** For `Base46`: the letters without I, L and O. */
  readonly Base46Letters: string
  /** For `Base62`: `0-9a-zA-Z`, the order that the base-x package documents. */
  readonly Base62LowerFirst: string
  /** For `Base64`: the alphabet of Unix crypt. */
  readonly Base64UnixCrypt: string
  /** For `Base32`: z-base-32, which is usually written with `padEncoded: false`. */
  readonly ZBase32: string
} = /* @__PURE__ */ Object.freeze({
  Base16Consonants: 'BCDFHJKMNPQRSTXZ',
  Base32Consonants: 'BCDFHJKMNPQRSTXZbcdfhjkmnpqrstxz',
  Base46Letters: 'ABCDEFGHJKMNPQRSTUVWXYZabcdefghjkmnpqrstuvwxyz',
  Base62LowerFirst: '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ',
  Base64UnixCrypt: './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz',
  ZBase32: 'ybndrfg8ejkmcpqxot1uwisza345h769',
})
