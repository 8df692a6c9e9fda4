// Serve the root of the repository, and open /examples/web/. With a bundler, import 'basefeed' and 'basefeed/simd'.
import * as basefeed from '../../dist/index.js'

/** UTF8 is left out: its text is no ASCII. */
const isFormat = (value) => value instanceof basefeed.EncoderDecoder && value.config.format.isAscii !== false

/** Every export that is a codec or a family of codecs, so that a new one needs no change here. */
export const FAMILIES = Object.entries(basefeed)
  .map(([name, value]) => ({ name, codecs: [value, ...Object.values(value)].filter(isFormat) }))
  .filter(({ codecs }) => codecs.length > 0)
  .sort((one, other) => one.name.localeCompare(other.name, 'en', { numeric: true }))

export const CODECS = new Map(FAMILIES.flatMap(({ codecs }) => codecs.map((codec) => [codec.name, codec])))
