import { UTF8 } from '../codecs/utf8.js'
import { asBytes, withBytes } from '../core/basics/data.js'
import type { Bytes, CodeUnits, DataInput, TextInput, UnitArray } from '../core/basics/input.js'
import { allocate, copyBytes } from '../core/basics/scratch.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { EncodingSizeException } from '../core/errors.js'
import { checkTextFor, type Direction, requireAscii, sizeCalculatorError } from '../core/pump/direction.js'
import { forEachOutputChunk, pumpToArray, pumpWithResult } from '../core/pump/driver.js'
import { decodeMessage, encodeMessage } from '../core/pump/message.js'
import { utf8ToString } from '../kernels/utf8.js'
import { checkTarget } from './arguments.js'

/** Encodes `data`. A string is taken as UTF-8. */
export function encodeToString(data: DataInput, codec: EncoderDecoder): string {
  return encodeMessage(directionsOf(codec).encoding, data)
}

/** Encodes `data` into a new array of ASCII bytes. */
export function encodeToByteArray(data: DataInput, codec: EncoderDecoder): Bytes {
  const encoding = requireAscii(directionsOf(codec).encoding)
  return withBytes(encoding, data, (bytes) => encoding.tryWithResult(bytes, copyBytes) ?? pumpToArray(encoding, bytes))
}

function widen(units: UnitArray, count: number): CodeUnits {
  const chars = new Uint16Array(allocate(count * 2).buffer)
  chars.set(units.subarray(0, count))
  return chars
}

/** Encodes `data` into a new array of code units, which can be wiped, unlike a string. */
export function encodeToCharArray(data: DataInput, codec: EncoderDecoder): CodeUnits {
  const { encoding } = directionsOf(codec)
  return withBytes(
    encoding,
    data,
    (bytes) => encoding.tryWithResult(bytes, widen) ?? pumpWithResult(encoding, bytes, widen),
  )
}

/** Encodes `data` into `target` as ASCII, and returns the count written. An exact fit is enough. */
export function encodeInto(data: DataInput, codec: EncoderDecoder, target: Uint8Array): number {
  const encoding = requireAscii(directionsOf(codec).encoding)
  if (typeof data !== 'string') return convertInto(encoding, asBytes(data), target)
  return withBytes(encoding, data, (bytes) => convertInto(encoding, bytes, target))
}

/** Decodes `text` into a new array, which owns its whole buffer. */
export function decodeToByteArray(text: TextInput, codec: EncoderDecoder): Bytes {
  return decodeMessage(directionsOf(codec).decoding, text)
}

/**
 * Decodes `text` and returns the string that its bytes spell in UTF-8. Bad UTF-8 is an error, and a byte order mark is
 * kept.
 *
 * @example
 * decodeToString('Y2Fmw6k=', Base64.Default) // => 'café'
 */
export function decodeToString(text: TextInput, codec: EncoderDecoder): string {
  const { decoding } = directionsOf(codec)
  const source = checkTextFor(decoding, text)
  return decoding.tryWithResult(source, utf8ToString) ?? recode(decoding, source, UTF8.strict())
}

/** Decodes `text` into `target`, and returns the count written. An exact fit is enough. */
export function decodeInto(text: TextInput, codec: EncoderDecoder, target: Uint8Array): number {
  const { decoding } = directionsOf(codec)
  return convertInto(decoding, checkTextFor(decoding, text), target)
}

/** Decodes `text` with one codec and encodes the bytes with another. */
export function transcode(text: TextInput, from: EncoderDecoder, to: EncoderDecoder): string {
  const { decoding } = directionsOf(from)
  return recode(decoding, checkTextFor(decoding, text), to)
}

/** It takes no shortcut to the bytes, since the second codec would work in the memory that they are lent in. */
function recode(decoding: Direction, source: TextInput, to: EncoderDecoder): string {
  const { encoding } = directionsOf(to)
  return pumpWithResult(decoding, source, (bytes, count) => encodeMessage(encoding, bytes.subarray(0, count)))
}

function copyInto(direction: Direction, target: Uint8Array, at: number, units: UnitArray, count: number): number {
  if (at + count > target.length) {
    throw new EncodingSizeException(`${direction.name}: the result does not fit a target of ${target.length} bytes`)
  }
  target.set(units.subarray(0, count), at)
  return at + count
}

/** Goes by way of scratch memory, since a native method that fails half-way may have written too far. */
function convertInto(direction: Direction, source: TextInput, given: Uint8Array): number {
  const target = checkTarget('target', given, source)
  const whole = direction.tryWithResult(source, (units, count) => copyInto(direction, target, 0, units, count))
  return whole ?? pumpInto(direction, source, target)
}

function pumpInto(direction: Direction, source: TextInput, target: Uint8Array): number {
  const predicted = direction.maxOutputSize(source)
  let total = 0
  forEachOutputChunk(direction, source, (units, count) => {
    if (total + count > predicted) throw sizeCalculatorError(direction)
    total = copyInto(direction, target, total, units, count)
  })
  return total
}
