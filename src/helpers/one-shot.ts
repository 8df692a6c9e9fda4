import { UTF8 } from '../codecs/utf8.js'
import type { EncoderDecoder } from '../core/codec.js'
import { asciiOnly, type Direction, engineOf, textFor, wrongSize } from '../core/engine.js'
import { EncodingSizeException, isMalformed } from '../core/errors.js'
import type { Bytes, CodeUnits, DataInput, TextInput, Units } from '../core/input.js'
import { convert, decodeAll, encodeAll, withBytes } from '../core/one-shot.js'
import { allocate, copyOf } from '../core/scratch.js'
import { checkTarget } from './arguments.js'
import { nextPiece, PIECE_SIZE } from './pieces.js'

/** Encodes `data`. A string is taken as UTF-8. */
export function encodeToString(data: DataInput, codec: EncoderDecoder): string {
  return encodeAll(engineOf(codec).encoding, data)
}

/** Encodes `data` into a new array of ASCII bytes. */
export function encodeToByteArray(data: DataInput, codec: EncoderDecoder): Bytes {
  return withBytes(asciiOnly(engineOf(codec).encoding), data, (encoding, bytes) => convert(encoding, bytes, copyOf))
}

/** Encodes `data` into a new array of code units, which can be wiped, unlike a string. */
export function encodeToCharArray(data: DataInput, codec: EncoderDecoder): CodeUnits {
  const widen = (units: Units, count: number): CodeUnits => {
    const chars = new Uint16Array(allocate(count * 2).buffer)
    chars.set(units.subarray(0, count))
    return chars
  }
  return withBytes(engineOf(codec).encoding, data, (encoding, bytes) =>
    convert(encoding, bytes, widen, encoding.isWide),
  )
}

/** Encodes `data` into `target` as ASCII, and returns the count written. An exact fit is enough. */
export function encodeInto(data: DataInput, codec: EncoderDecoder, target: Uint8Array): number {
  return withBytes(asciiOnly(engineOf(codec).encoding), data, (encoding, bytes) => convertInto(encoding, bytes, target))
}

/** Decodes `text` into a new array, which owns its whole buffer. */
export function decodeToByteArray(text: TextInput, codec: EncoderDecoder): Bytes {
  return decodeAll(engineOf(codec).decoding, text)
}

/** Like {@link decodeToByteArray}, but gives `null` for bad text. Every other error is still thrown. */
export function decodeToByteArrayOrNull(text: TextInput, codec: EncoderDecoder): Bytes | null {
  try {
    return decodeToByteArray(text, codec)
  } catch (error) {
    if (isMalformed(error)) return null
    throw error
  }
}

let strictUtf8: EncoderDecoder | undefined

/** Decodes `text` and reads the bytes as UTF-8. Bad UTF-8 is an error, and a byte order mark is kept. */
export function decodeToString(text: TextInput, codec: EncoderDecoder): string {
  strictUtf8 ??= UTF8.strict()
  return transcode(text, codec, strictUtf8)
}

/** Decodes `text` into `target`, and returns the count written. An exact fit is enough. */
export function decodeInto(text: TextInput, codec: EncoderDecoder, target: Uint8Array): number {
  const { decoding } = engineOf(codec)
  return convertInto(decoding, textFor(decoding, text), target)
}

/** Whether `text` decodes. It runs in constant memory. */
export function canDecode(text: TextInput, codec: EncoderDecoder): boolean {
  const { decoding } = engineOf(codec)
  const pump = decoding.newPump()
  pump.load(textFor(decoding, text), true)
  try {
    while (pump.hasMore) nextPiece(pump, PIECE_SIZE, false, () => {})
    return true
  } catch (error) {
    if (isMalformed(error)) return false
    throw error
  }
}

/** Decodes `text` with one codec and encodes the bytes with another. */
export function transcode(text: TextInput, from: EncoderDecoder, to: EncoderDecoder): string {
  const { decoding } = engineOf(from)
  const { encoding } = engineOf(to)
  return convert(decoding, textFor(decoding, text), (bytes, count) => encodeAll(encoding, bytes.subarray(0, count)))
}

/** Goes by way of scratch memory, since a native method that fails half-way may have written too far. */
function convertInto(direction: Direction, source: TextInput, target: Uint8Array): number {
  const { length } = checkTarget('target', target, source)
  const predicted = direction.sizeOf(source)
  const pump = direction.newPump()
  let total = 0
  pump.load(source, true)
  while (pump.hasMore) {
    nextPiece(pump, PIECE_SIZE, false, (units, count) => {
      if (total + count > predicted) throw wrongSize(direction)
      if (total + count > length) {
        throw new EncodingSizeException(`${direction.name}: the result does not fit a target of ${length} bytes`)
      }
      target.set(units.subarray(0, count), total)
      total += count
    })
  }
  return total
}
