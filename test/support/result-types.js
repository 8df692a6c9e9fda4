// Checks that results are instances of the caller's classes. Under Jest, an array that Node allocates belongs to another
// realm, and would not be. This file must run in every engine.
import { seededBytes, throughWebStream } from './common.js'
import { same } from './same.js'

/** These lie on both sides of each size at which the library changes how it allocates a result. */
const SIZES = [0, 1, 64, 65, 1000, 1500, 5000, 70_000]

function chunksOf(buffered, input, codec) {
  const chunks = []
  buffered(input, codec, (chunk) => void chunks.push(chunk))
  return chunks
}

async function arraysFrom(lib, codec, data) {
  const text = codec.encode(data)
  return {
    decode: [codec.decode(text)],
    decodeToByteArray: [lib.decodeToByteArray(text, codec)],
    decodeToByteArrayOrNull: [lib.decodeToByteArrayOrNull(text, codec)],
    decodeBuffered: chunksOf(lib.decodeBuffered, text, codec),
    encodeToCharArray: [lib.encodeToCharArray(data, codec)],
    ...(codec !== lib.UTF8 && {
      encodeToByteArray: [lib.encodeToByteArray(data, codec)],
      encodeBuffered: chunksOf(lib.encodeBuffered, data, codec),
    }),
    ...(codec === lib.Base64.Default && { decodePem: [lib.decodePem(lib.encodePem('DATA', data))[0].bytes] }),
    ...(typeof ReadableStream === 'function' && {
      DecoderStream: await throughWebStream(new lib.DecoderStream(codec), [text]),
    }),
  }
}

export async function checkResultTypes(lib) {
  for (const size of SIZES) {
    const data = seededBytes(size).map((byte) => byte & 0x7f)
    for (const codec of [lib.Base64.Default, lib.Base16, lib.Base85.Ascii85, lib.UTF8]) {
      for (const [helper, arrays] of Object.entries(await arraysFrom(lib, codec, data))) {
        const Type = helper === 'encodeToCharArray' ? Uint16Array : Uint8Array
        const what = `${helper} with ${codec} and ${size} bytes`
        for (const array of arrays) {
          same(array instanceof Type, true, `${what}: result instanceof ${Type.name}`)
          same(array.buffer instanceof ArrayBuffer, true, `${what}: result.buffer instanceof ArrayBuffer`)
        }
      }
    }
  }
}
