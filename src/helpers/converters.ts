// What streams and buffered calls are made of.
import { isHighSurrogate } from '../core/basics/characters.js'
import { asBytes, copyAsUtf8, loneSurrogateError } from '../core/basics/data.js'
import type { Bytes, DataInput, TextInput } from '../core/basics/input.js'
import { copyBytes, unitsToString } from '../core/basics/scratch.js'
import type { Direction } from '../core/pump/direction.js'
import { MAX_CHUNK_SIZE, outputChunks } from '../core/pump/driver.js'
import type { Pump } from '../core/pump/pump.js'

/** Converts one chunk after another into bounded pieces. */
export type Converter<Piece, Chunk = TextInput> = (chunk: Chunk, isLast: boolean) => Generator<Piece, void>

/** The length of `text` without a last half of a surrogate pair. */
function wholeLength(text: string): number {
  return isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.length - 1 : text.length
}

/** No piece is empty, and the receiver may keep each. */
export function byteConverter(pump: Pump): Converter<Bytes> {
  return (chunk, isLast) => outputChunks(pump, chunk, isLast, copyBytes)
}

export function stringConverter(pump: Pump): Converter<string> {
  // Half a surrogate pair would be replaced by whoever writes each piece as UTF-8.
  const mayHavePairs = pump.unitSize > 1
  let held = ''
  return function* (chunk, isLast) {
    for (const fresh of outputChunks(
      pump,
      chunk,
      isLast,
      unitsToString,
      mayHavePairs ? MAX_CHUNK_SIZE - 1 : MAX_CHUNK_SIZE,
    )) {
      const piece = held + fresh
      const end = pump.hasMore ? wholeLength(piece) : piece.length
      held = piece.slice(end)
      if (end > 0) yield piece.slice(0, end)
    }
    if (held) yield held
    held = ''
  }
}

/**
 * Lets an encoder's converter take any data. Strings that follow each other are read as one, wherever they are cut, and
 * become UTF-8 piece by piece.
 *
 * @param position How much came before the first chunk: code units of strings, and bytes of binary data.
 */
export function withDataInput<Piece>(
  encoding: Direction,
  convert: Converter<Piece>,
  position = 0,
): Converter<Piece, DataInput> {
  /** The first half of a surrogate pair, if the last piece ended in one. */
  let held = ''

  function* fromString(chunk: string, isLastChunk: boolean): Generator<Piece, void> {
    let at = 0
    do {
      const text = held + chunk.slice(at, at + MAX_CHUNK_SIZE)
      at += MAX_CHUNK_SIZE
      const isLast = isLastChunk && at >= chunk.length
      const end = isLast ? text.length : wholeLength(text)
      const copy = copyAsUtf8(encoding, text.slice(0, end), position)
      held = text.slice(end)
      position += end
      try {
        yield* convert(copy, isLast)
      } finally {
        if (encoding.shouldWipe) copy.fill(0)
      }
    } while (at < chunk.length)
  }

  return (chunk, isLast) => {
    if (typeof chunk === 'string') return fromString(chunk, isLast)
    const bytes = asBytes(chunk)
    if (held) throw loneSurrogateError(encoding, position)
    position += bytes.length
    return convert(bytes, isLast)
  }
}
