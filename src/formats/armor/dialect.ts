/** What the scanner needs to know about the codec that will decode the bodies. */
export interface Dialect {
  /** Only Base64 has headers, checksum lines and escapes, because other formats may use `:`, `\` and `%` as digits. */
  isBase64: boolean
  /** Whether the output of `uuencode -m` counts as a block. */
  readsUuencode: boolean
  /** Whether `-` is a digit, so that an extra hyphen in a boundary would be decoded as data. */
  hasHyphenDigit: boolean
  /** Whether the decoder would skip all of `text`. This is set only for a decoder that ignores garbage. */
  isGarbage?: (text: string) => boolean
}
