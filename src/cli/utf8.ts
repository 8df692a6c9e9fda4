import type { EncoderDecoder } from '../core/codec.js'
import { engineOf } from '../core/engine.js'
import { stringPieces } from '../helpers/pieces.js'
import { TextFile } from '../node/text-file.js'
import type { Stage } from '../node/transfer.js'

/**
 * The text side of UTF8 is a string, which a file holds as UTF-8 again. So both directions copy text and deal with
 * what is ill-formed, and decoding also reads UTF-16.
 */
export function utf8Stage(codec: EncoderDecoder, isEncoding: boolean): Stage {
  const { encoding, decoding } = engineOf(codec)
  const file = new TextFile(codec.name)
  const stringsOf = stringPieces(encoding)
  const pump = decoding.newPump()
  return function* (chunk, isLast) {
    const units = isEncoding ? chunk : file.read(chunk, isLast)
    for (const text of file.isUtf16 ? [units] : stringsOf(units, isLast)) {
      pump.load(text, false)
      yield pump
    }
    pump.load('', isLast)
    yield pump
  }
}
