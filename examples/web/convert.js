// Streams text or a file through a codec without blocking the page.
import { DecoderStream, EncoderByteStream, enableSimd } from '../../dist/basefeed.min.js'
import { readContainer } from './containers.js'
import { createTextValidator, detectFileType, SIGNATURE_SIZE } from './file-types.js'
import { readBytes, sizeOf } from './source.js'

enableSimd()

const CHUNK_SIZE = 256 * 1024
const MAX_BLOCKING_MS = 12

/** Output is batched into Blobs of this size: a browser can move them to disk, but each is slow to create. */
const BLOB_SIZE = 4 << 20

function readChunks(source, onProgress) {
  let offset = 0
  let lastYield = performance.now()
  return new ReadableStream({
    async pull(controller) {
      // Yield to the event loop. Awaiting promises alone would block input and rendering.
      if (performance.now() - lastYield > MAX_BLOCKING_MS) {
        onProgress(offset / sizeOf(source))
        await new Promise((resolve) => setTimeout(resolve))
        lastYield = performance.now()
      }
      if (offset >= sizeOf(source)) return controller.close()
      const chunk = source.slice(offset, offset + CHUNK_SIZE)
      offset += CHUNK_SIZE
      controller.enqueue(typeof chunk === 'string' ? chunk : await readBytes(chunk))
    },
  })
}

function createStream({ source, codec, isEncoding }, onProgress) {
  const transform = isEncoding ? new EncoderByteStream(codec) : new DecoderStream(codec)
  return readChunks(source, onProgress).pipeThrough(transform)
}

/** Converts a string or a file. Resolves to a `blob`, its file `type`, whether it `isText`, and container details. */
export async function convert(job, signal, onProgress) {
  const { source, container, isEncoding } = job
  const validateText = isEncoding ? () => true : createTextValidator()
  let isText = true
  const blobs = []
  const pending = []
  let pendingSize = 0
  const write = (chunk) => {
    isText &&= validateText(chunk)
    pending.push(chunk)
    pendingSize += chunk.length
    if (pendingSize < BLOB_SIZE) return
    blobs.push(new Blob(pending.splice(0)))
    pendingSize = 0
  }
  const { chunks, ...details } = container ? await readContainer(container, source) : {}
  if (chunks) chunks.forEach(write)
  else await createStream(job, onProgress).pipeTo(new WritableStream({ write }), { signal })
  signal.throwIfAborted()
  // This media type makes a browser save the Blob instead of rendering it.
  const blob = new Blob([...blobs, ...pending], { type: 'application/octet-stream' })
  const type = isEncoding ? undefined : detectFileType(await readBytes(blob.slice(0, SIGNATURE_SIZE)))
  return { ...details, blob, type, isText: (isText && validateText()) || type?.charset !== undefined }
}
