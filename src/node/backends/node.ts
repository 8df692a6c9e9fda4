import { Buffer } from 'node:buffer'
import type { Backend } from '../../core/basics/backend.js'
import { tryOrUndefined } from '../../core/basics/feature-detection.js'
import { bufferMethods, hasNonLatin1, stringMaker, uninitializedArrays } from './buffer.js'
import { bufferBase64 } from './buffer-base64.js'
import { serverBackend } from './server.js'

/** Looking for a wide character costs more than it saves on a shorter text. */
const SHORTEST_FOR_LATIN1 = 256

/** Gives `undefined` if `Buffer` is not Node's own. */
export function nodeBackend(): Backend | undefined {
  const methods = bufferMethods()
  if (!methods) return undefined
  const { latin1Write, utf8Slice, utf8Write } = methods
  const { indexOf } = Buffer.prototype
  const server = serverBackend()
  const writeUtf8 = (text: string, target: Uint8Array): number => utf8Write.call(target, text, 0, target.length)
  const writeShort = server.writeAscii ?? writeUtf8
  return {
    ...server,
    allocate: uninitializedArrays() ?? server.allocate,
    makeString: stringMaker(methods),
    // In Node 22.7.0, `utf8Write` writes Latin-1 once its caller has been optimized, which no self-test could detect.
    writeUtf8: process.versions.node === '22.7.0' ? server.writeUtf8 : writeUtf8,
    writeAscii: (text, target) =>
      text.length < SHORTEST_FOR_LATIN1 || hasNonLatin1(text)
        ? writeShort(text, target)
        : latin1Write.call(target, text, 0, text.length),
    readUtf8(bytes, count) {
      const text = tryOrUndefined(() => utf8Slice.call(bytes, 0, count))
      return text?.includes('\ufffd') ? undefined : text
    },
    // Its answer has 32 bits. To say that the byte may stand at `start` is always right.
    findByte: (bytes, byte, start) => (bytes.length < 2 ** 31 ? indexOf.call(bytes, byte, start) : start),
    // They are several times slower than SIMD.
    usesStandardHex: false,
    fallbackBase64: (tables) => bufferBase64(methods, tables),
  }
}
