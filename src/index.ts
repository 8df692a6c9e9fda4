export type { AlphabetOptions, TailOptions } from './codecs/alphabet-config.js'
export { Alphabet } from './codecs/alphabets.js'
export { Base2, Base16, type Base16Options, Hex } from './codecs/base16.js'
export { Base64, type Base64Options } from './codecs/base64.js'
export { Base85, type Z85Options } from './codecs/base85.js'
export { Base91 } from './codecs/base91.js'
export { Base32, NotBase64Url } from './codecs/bit-codecs.js'
export type { BitPackingOptions, PaddedOptions } from './codecs/bit-packing.js'
export { Base46 } from './codecs/bit-pairs.js'
export type { Codec } from './codecs/built-in.js'
export type { CrockfordOptions } from './codecs/crockford.js'
export { Base58Check } from './codecs/numbers/base58-check.js'
export type { WholeNumberOptions } from './codecs/numbers/config.js'
export { Base36, Base58, Base62, Ulid } from './codecs/numbers/named.js'
export { Base8, Base10 } from './codecs/radix-groups.js'
export type { SeparatorOptions } from './codecs/separators.js'
export { UTF8, type Utf8Options } from './codecs/utf8.js'
export type { Bytes, CodeUnits, DataInput, TextInput } from './core/basics/input.js'
export { EncoderDecoder } from './core/codec.js'
export type { BaseConfig } from './core/config.js'
export {
  type EncodingErrorCode,
  EncodingException,
  EncodingSizeException,
  type MalformedCode,
  MalformedEncodingException,
} from './core/errors.js'
export { Decoder, type DecoderFeed, Encoder, type EncoderFeed } from './core/feed.js'
export type { CodecOptions, Format, PaddingOptions } from './core/options.js'
export { LineBreakOutFeed, type OutFeed } from './core/out-feed.js'
export { decodePem, encodePem, type PemBlock, type PemOptions } from './formats/armor/pem.js'
export { type DecodeBech32Options, decodeBech32 } from './formats/bech32/decode.js'
export { type EncodeBech32Options, encodeBech32 } from './formats/bech32/encode.js'
export { decodeSegwit, encodeSegwit } from './formats/bech32/segwit.js'
export type { Bech32Variant } from './formats/bech32/words.js'
export { type DataUrl, decodeDataUrl, encodeDataUrl } from './formats/data-url/data-url.js'
export {
  type BufferedArguments,
  type BufferedOptions,
  DEFAULT_BUFFER_SIZE,
  decodeBuffered,
  decodeBufferedAsync,
  encodeBuffered,
  encodeBufferedAsync,
} from './helpers/buffered.js'
export {
  decodeInto,
  decodeToByteArray,
  decodeToString,
  encodeInto,
  encodeToByteArray,
  encodeToCharArray,
  encodeToString,
  transcode,
} from './helpers/one-shot.js'
export { canDecode, decodeToByteArrayOrNull } from './helpers/quiet.js'
export type { Sink } from './helpers/sink.js'
export { decodeValue, encodeValue, type ValueTypes } from './helpers/values.js'
export { DecoderStream, EncoderStream } from './helpers/web-streams.js'
