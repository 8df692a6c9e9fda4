import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { piecesIn } from '../core/pump/driver.js'
import { stringPieces } from '../helpers/converters.js'
import { TextFile } from '../helpers/text-file.js'
import type { Stage } from '../node/transfer.js'

/**
 * The text side of UTF8 is a string, which a file holds as UTF-8 again. So both directions copy text and deal with
 * what is ill-formed, and decoding also reads UTF-16.
 */
export function utf8Stage(codec: EncoderDecoder, isEncoding: boolean): Stage {
  const { encoding, decoding } = directionsOf(codec)
  const file = new TextFile(codec.name)
  const stringsOf = stringPieces(encoding.open())
  const pump = decoding.open()
  return function* (chunk, isLast, room) {
    const units = isEncoding ? chunk : file.read(chunk, isLast)
    for (const text of file.isUtf16 ? [units] : stringsOf(units, isLast)) yield* piecesIn(pump, text, false, room)
    yield* piecesIn(pump, '', isLast, room)
  }
}
