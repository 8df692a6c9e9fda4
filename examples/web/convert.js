// Streams text or a file through a codec, and leaves the page time to answer its user.
import { DecoderStream, decodeDataUrl, decodePem, EncoderStream } from '../../dist/index.js'
import { enableSimd } from '../../dist/simd.js'

enableSimd()

const CHUNK_SIZE = 256 * 1024
const LONGEST_BUSY_MS = 12

/** A browser can keep a Blob on disk, but each one takes time to make. */
const BLOB_SIZE = 4 << 20

export const sizeOf = (source) => (typeof source === 'string' ? source.length : source.size)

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
      controller.enqueue(typeof chunk === 'string' ? chunk : new Uint8Array(await chunk.arrayBuffer()))
    },
  })
}

/** Any control character but a tab and a line end. */
const CONTROL = /[^\t\n\r -~\xa0-\uffff]/

/** Tells, chunk by chunk, whether bytes are UTF-8 that can be shown. No chunk means the end. */
function textWatcher() {
  const decoder = new TextDecoder('utf-8', { fatal: true })
  return (chunk) => {
    try {
      return !CONTROL.test(decoder.decode(chunk, { stream: chunk !== undefined }))
    } catch {
      return false
    }
  }
}

const LONGEST_FRAMED = 16 << 20
const HEAD_SIZE = 16 << 10

/** The bytes of a data URL or of a key file, if that is what lenient Base64 was given. */
async function unframed(source, { name, config }) {
  if (!name.startsWith('Base64') || !config.isLenient || sizeOf(source) > LONGEST_FRAMED) return undefined
  const isString = typeof source === 'string'
  const head = isString ? source.slice(0, HEAD_SIZE) : await source.slice(0, HEAD_SIZE).text()
  const whole = async () => (isString ? source : new Uint8Array(await source.arrayBuffer()))
  if (/^\s*data:/i.test(head)) return [decodeDataUrl(await whole()).bytes]
  return /---[- ]BEGIN /.test(head) ? decodePem(await whole()).map(({ bytes }) => bytes) : undefined
}

function streamOf({ source, codec, isEncoding }, onProgress) {
  const input = chunksOf(source, onProgress)
  return isEncoding
    ? input.pipeThrough(new EncoderStream(codec)).pipeThrough(new TextEncoderStream())
    : input.pipeThrough(new DecoderStream(codec))
}

/** Converts a string or a file. Resolves to the result as a `blob`, and whether that `isText`. */
export async function convert(job, signal, onProgress) {
  const { source, codec, isEncoding } = job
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
  const blocks = isEncoding ? undefined : await unframed(source, codec)
  if (blocks) blocks.forEach(write)
  else await streamOf(job, onProgress).pipeTo(new WritableStream({ write }), { signal })
  signal.throwIfAborted()
  return { blob: new Blob([...blobs, ...pending], { type: 'application/octet-stream' }), isText: isText && staysText() }
}
