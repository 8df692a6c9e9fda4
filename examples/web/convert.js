// Streams text or a file through a codec, and leaves the page time to answer its user.
import { DecoderStream, EncoderStream, enableSimd } from '../../dist/basefeed.min.js'
import { fileTypeOf, SIGNATURE_SIZE, textWatcher } from './file-types.js'
import { readFrame } from './frames.js'
import { bytesOf, sizeOf } from './source.js'

enableSimd()

const CHUNK_SIZE = 256 * 1024
const LONGEST_BUSY_MS = 12

/** A browser can keep a Blob on disk, but each one takes time to make. */
const BLOB_SIZE = 4 << 20

function chunksOf(source, onProgress) {
  let at = 0
  let lastPause = performance.now()
  return new ReadableStream({
    async pull(controller) {
      // Promises alone would never let a key press or a repaint in.
      if (performance.now() - lastPause > LONGEST_BUSY_MS) {
        onProgress(at / sizeOf(source))
        await new Promise((resolve) => setTimeout(resolve))
        lastPause = performance.now()
      }
      if (at >= sizeOf(source)) return controller.close()
      const chunk = source.slice(at, at + CHUNK_SIZE)
      at += CHUNK_SIZE
      controller.enqueue(typeof chunk === 'string' ? chunk : await bytesOf(chunk))
    },
  })
}

function streamOf({ source, codec, isEncoding }, onProgress) {
  const input = chunksOf(source, onProgress)
  return isEncoding
    ? input.pipeThrough(new EncoderStream(codec)).pipeThrough(new TextEncoderStream())
    : input.pipeThrough(new DecoderStream(codec))
}

/** Converts a string or a file. Resolves to a `blob`, its file `type`, whether it `isText`, and what a frame adds. */
export async function convert(job, signal, onProgress) {
  const { source, frame, isEncoding } = job
  const staysText = isEncoding ? () => true : textWatcher()
  let isText = true
  const blobs = []
  const pending = []
  let pendingSize = 0
  const write = (chunk) => {
    isText &&= staysText(chunk)
    pending.push(chunk)
    pendingSize += chunk.length
    if (pendingSize < BLOB_SIZE) return
    blobs.push(new Blob(pending.splice(0)))
    pendingSize = 0
  }
  const { chunks, ...details } = frame ? await readFrame(frame, source) : {}
  if (chunks) chunks.forEach(write)
  else await streamOf(job, onProgress).pipeTo(new WritableStream({ write }), { signal })
  signal.throwIfAborted()
  // With this type a browser saves it, and never shows it as a page.
  const blob = new Blob([...blobs, ...pending], { type: 'application/octet-stream' })
  const type = isEncoding ? undefined : fileTypeOf(await bytesOf(blob.slice(0, SIGNATURE_SIZE)))
  return { ...details, blob, type, isText: (isText && staysText()) || type?.charset !== undefined }
}
