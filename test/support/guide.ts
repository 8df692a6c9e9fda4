import { readFileSync } from 'node:fs'

const SOURCE = readFileSync('src/codecs/base45.ts', 'utf8')

/** The library's own Base45 as an author would have it: the same names from `basefeed`, and nothing for editors or bundlers. */
export const BASE45_LISTING = SOURCE.replace(
  /^(\/\/.*\n)*(import .*\n)+/,
  "import { type Codec, type CodecOptions, Decoder, Encoder, EncoderDecoder } from 'basefeed'\n",
)
  .replace(/^\/\*\*\n( \*.*\n)+(?=export)/m, '')
  .replaceAll('/* @__PURE__ */ ', '')
