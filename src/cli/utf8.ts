import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { writeChunksInto } from '../core/pump/driver.js'
import { stringConverter } from '../helpers/converters.js'
import { TextFileReader } from '../helpers/text-file.js'
import type { Stage } from '../node/transfer.js'

/**
 * The text side of UTF8 is a string, which a file holds as UTF-8 again. So both directions copy text and deal with
 * what is ill-formed, and decoding also reads UTF-16.
 */
export function utf8Stage(codec: EncoderDecoder, isEncoding: boolean): Stage {
  const { encoding, decoding } = directionsOf(codec)
  const file = new TextFileReader(codec.name)
  const stringsOf = stringConverter(encoding.open())
  const pump = decoding.open()
  return function* (chunk, isLast, room) {
    const units = isEncoding ? chunk : file.read(chunk, isLast)
    for (const text of file.isUtf16 ? [units] : stringsOf(units, isLast))
      yield* writeChunksInto(pump, text, false, room)
    yield* writeChunksInto(pump, '', isLast, room)
  }
}
