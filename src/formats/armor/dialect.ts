/** What the reader of the bodies makes of armor. */
export interface Dialect {
  /** Headers, check lines and escapes are for Base64 alone, since `:`, `\` and `%` are digits elsewhere. */
  isBase64: boolean
  readsUuencode: boolean
  /** Whether a surplus hyphen of a boundary would pass for data. */
  hasHyphenDigit: boolean
  /** Whether it drops all of this text. Only a reader that skips garbage has it. */
  isGarbage?: (text: string) => boolean
}
