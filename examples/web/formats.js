// With a bundler, import 'basefeed' and 'basefeed/simd' in place of this one file.
import * as basefeed from '../../dist/basefeed.min.js'

/** UTF8 is left out: its text is no ASCII. */
const isFormat = (value) => value instanceof basefeed.EncoderDecoder && value.config.format.isAscii !== false

/** Every export that is a codec or a family of codecs, so that a new one needs no change here. */
export const FAMILIES = Object.entries(basefeed)
  .map(([name, value]) => ({ name, codecs: [value, ...Object.values(value)].filter(isFormat) }))
  .filter(({ codecs }) => codecs.length > 0)
  .sort((one, other) => one.name.localeCompare(other.name, 'en', { numeric: true }))

export const CODECS = new Map(FAMILIES.flatMap(({ codecs }) => codecs.map((codec) => [codec.name, codec])))

export const DEFAULT_FORMAT = 'Base64.Default'

/** The codec that reads `text` in any of the usual spellings of its format, such as `0x6b, 0x69` and `6b:69`. */
export function lenientCodec(format, text) {
  const codec = CODECS.get(format)
  if (format === 'Base32.Default') return codec.with({ ignore: '-' })
  if (format === 'Base45') return codec.with({ ignore: '\r\n' })
  if (format === DEFAULT_FORMAT) return codec.with({ allowConcatenated: true })
  if (format !== 'Hex') return codec
  return codec.with({ ignore: ':,-', prefix: text.match(/0x|\\x/i)?.[0] ?? '' })
}
