import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { writeChunksInto } from '../core/pump/driver.js'
import { stringConverter } from '../helpers/converters.js'
import { TextFileReader } from '../helpers/text-file.js'
import type { Stage } from '../node/transfer.js'

/**
 * The UTF8 codec converts between bytes and a string, and in a file that string is stored as UTF-8 again. So both
 * directions copy the text, and replace or reject ill-formed sequences. Decoding also accepts UTF-16.
 */
export function utf8Stage(codec: EncoderDecoder, isEncoding: boolean): Stage {
  const { encoding, decoding } = directionsOf(codec)
  const file = new TextFileReader(codec.name)
  const toStrings = stringConverter(encoding.open())
  const pump = decoding.open()
  return function* (chunk, isLast, nextBuffer) {
    const units = isEncoding ? chunk : file.read(chunk, isLast)
    for (const text of file.isUtf16 ? [units] : toStrings(units, isLast)) {
      yield* writeChunksInto(pump, text, false, nextBuffer)
    }
    yield* writeChunksInto(pump, '', isLast, nextBuffer)
  }
}
