/** The options that every codec takes, but for UTF8. */
export interface CodecOptions {
  /**
   * `true` (the default) skips space, tab, CR, LF and FF anywhere, and a byte order mark at the very start.
   * `false` refuses them. `null` passes them to the codec.
   */
  isLenient?: boolean | null
  /** More characters to skip, such as `':'` in a fingerprint. */
  ignore?: string
  /** The length of a line; 0 (the default) for one line. */
  lineBreakInterval?: number
  /** What goes between lines, `'\n'` by default. A codec that wraps always skips these characters. */
  lineSeparator?: string
  /** Whether `flush()` restarts the column count. On by default. */
  lineBreakResetOnFlush?: boolean
  /** Whether scratch buffers that held data are zeroed before a call returns or throws. On by default. */
  backFillBuffers?: boolean
}

/** The options of a format that pads its last group. */
export interface PaddingOptions {
  /** Whether the encoder writes padding. On by default. */
  padEncoded?: boolean
  /** `'='` by default; `null` for no padding in either direction. */
  paddingChar?: string | null
  /** Off (the default): padding may be missing or of any length. On: exactly what this codec writes. */
  checkPadding?: boolean
  /** Whether padding must be absent or complete. Off by default. `checkPadding` is stronger, and wins. */
  checkPaddingIfPresent?: boolean
  /** Whether a new message may follow complete padding, or spare padding and a line end. Off by default. */
  allowConcatenated?: boolean
}

/** What the author of a codec declares about its format. */
export interface Format<Options extends object = CodecOptions> {
  /** Names the codec, in error messages too. */
  readonly name: string
  /** Codecs with the same id take each other's configs in `with()`. The default is the name. */
  readonly id?: string
  /** The most characters that one call of `onByte` or `onEnd` emits, padding included; `Infinity` if there is no bound. */
  readonly maxEncodeEmit: number
  /** The most bytes that one call of `onChar` or `onEnd` emits; `Infinity` if there is no bound. */
  readonly maxDecodeEmit: number
  /** Text is padded to a multiple of this. It gives the codec the {@link PaddingOptions}. */
  readonly padTo?: number
  /** `false` if the text can hold more than ASCII. Such a codec refuses text in bytes. */
  readonly isAscii?: boolean
  /** Other defaults for the common options, and a default for each option that the format adds. */
  readonly defaults?: Options & CodecOptions
  /** What `strict()` sets among the options that the format adds. */
  readonly strict?: Options
  /** @internal The options that take `null` whatever their default is. */
  readonly nullable?: string[]
}

/** What the core reads from a config. Not every format has padding, or an alphabet. */
export interface Settings extends Required<CodecOptions>, PaddingOptions {
  readonly format: Format<object>
  readonly alphabet?: string
  readonly ignoreCase?: boolean
  readonly prefix?: string
  readonly checkSeparators?: boolean
}

/** The multiple that the encoder pads its text to: 1 if it writes no padding. */
export function paddingMultiple({ padEncoded, paddingChar, format }: Settings): number {
  return padEncoded && paddingChar && format.padTo ? format.padTo : 1
}
