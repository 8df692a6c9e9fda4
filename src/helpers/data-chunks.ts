import { loneSurrogate, toBytes, viewOf } from '../core/basics/data.js'
import type { DataInput } from '../core/basics/input.js'
import type { Direction } from '../core/pump/direction.js'
import { type Converter, endsInHighSurrogate } from './pieces.js'

/** Lets an encoder's converter take any data. Strings that follow each other are read as one, wherever they are cut. */
export function takingData<Piece>(encoding: Direction, convert: Converter<Piece>): Converter<Piece, DataInput> {
  /** The first half of a surrogate pair, if the last string ended in one. */
  let held = ''
  /** How much came before `held`: code units of strings, and bytes of binary data. */
  let position = 0

  function* fromString(chunk: string, isLast: boolean): Generator<Piece, void> {
    const text = held + chunk
    const end = !isLast && endsInHighSurrogate(text) ? text.length - 1 : text.length
    const copy = toBytes(encoding, text.slice(0, end), position)
    held = text.slice(end)
    position += end
    try {
      yield* convert(copy, isLast)
    } finally {
      if (encoding.wipes) copy.fill(0)
    }
  }

  return (chunk, isLast) => {
    if (typeof chunk === 'string') return fromString(chunk, isLast)
    const bytes = viewOf(chunk)
    if (held) throw loneSurrogate(encoding, position)
    position += bytes.length
    return convert(bytes, isLast)
  }
}
