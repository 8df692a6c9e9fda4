import { readBigEndian, writeBigEndian } from '../codecs/families/numbers/big-endian.js'
import { type TextInput, wrongTypeError } from '../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { EncodingSizeException, malformedError } from '../core/errors.js'
import { decodeMessage, encodeMessage } from '../core/pump/message.js'

function checkInteger(value: bigint | number): void {
  if (typeof value !== 'bigint' && typeof value !== 'number') {
    throw wrongTypeError('a bigint or a number', value, typeof value === 'string' ? 'BigInt(string)' : undefined)
  }
  if (value < 0) throw new RangeError('The value must not be negative')
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    throw new RangeError('The value must be a safe integer: from 2 ** 53 up, pass a bigint')
  }
}

/**
 * Encodes a non-negative integer as its big-endian bytes: the fewest, but at least one, or the codec's `byteLength`.
 * A value that is negative, no safe integer, or too large for `byteLength` is a `RangeError`. `Base85.Z85` needs
 * `allowPartialGroup`, since the count of bytes is seldom a multiple of 4.
 *
 * @example
 * encodeInteger(12345, Base62) // => '3D7'
 * encodeInteger(65537n, Base64.UrlSafeNoPad) // => 'AQAB'
 */
export function encodeInteger(value: bigint | number, codec: EncoderDecoder): string {
  checkInteger(value)
  const { encoding } = directionsOf(codec)
  const digits = value.toString(16)
  const fewest = Math.ceil(digits.length / 2)
  const size: number = Reflect.get(codec.config, 'byteLength') ?? fewest
  if (size < fewest) throw new RangeError(`${codec.name}: the value takes ${fewest} bytes, and byteLength is ${size}`)
  const bytes = new Uint8Array(size)
  writeBigEndian(digits, bytes)
  try {
    return encodeMessage(encoding, bytes)
  } finally {
    if (encoding.shouldWipe) bytes.fill(0)
  }
}

/**
 * Decodes text and reads its bytes as one big-endian integer. Text with no bytes is `INVALID_LENGTH`.
 *
 * @example
 * decodeInteger('3D7', Base62) // => 12345n
 */
export function decodeInteger(text: TextInput, codec: EncoderDecoder): bigint {
  const { decoding } = directionsOf(codec)
  const bytes = decodeMessage(decoding, text)
  if (bytes.length === 0) {
    const reason = 'an integer takes at least one byte, and the text ends'
    throw malformedError({ subject: codec.name, code: 'INVALID_LENGTH', position: text.length, reason })
  }
  try {
    return readBigEndian(bytes)
  } catch {
    throw new EncodingSizeException(`${codec.name}: ${bytes.length} bytes are more than this engine's largest BigInt`)
  } finally {
    if (decoding.shouldWipe) bytes.fill(0)
  }
}
