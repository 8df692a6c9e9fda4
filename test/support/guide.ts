import { readFileSync } from 'node:fs'

const SOURCE = readFileSync('src/codecs/base45.ts', 'utf8')

/** The source of Base45 as a user would write it: importing from `basefeed`, without doc comments or PURE annotations. */
export const BASE45_LISTING = SOURCE.replace(
  /^(\/\/.*\n)*(import .*\n)+/,
  "import { type Codec, type CodecOptions, Decoder, Encoder, EncoderDecoder } from 'basefeed'\n",
)
  .replace(/^\/\*\*\n( \*.*\n)+(?=export)/m, '')
  .replaceAll('/* @__PURE__ */ ', '')
