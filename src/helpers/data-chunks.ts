import type { Direction } from '../core/engine.js'
import { malformed } from '../core/errors.js'
import { type DataInput, toBytes } from '../core/input.js'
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
    const copy = toBytes(text.slice(0, end), encoding.name, position)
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
    const bytes = toBytes(chunk, encoding.name)
    if (held) throw malformed(encoding.name, 'INVALID_CHARACTER', position, 'lone surrogate')
    position += bytes.length
    return convert(bytes, isLast)
  }
}
