import { Buffer } from 'node:buffer'
import { Transform } from 'node:stream'
import type { Bytes } from '../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { checkTextFor, requireAscii } from '../core/pump/direction.js'
import type { Pump } from '../core/pump/pump.js'
import { byteConverter, type Converter, withDataInput } from '../helpers/converters.js'

type Chunk = string | Uint8Array
type Callback = (error?: Error | null) => void
type Pieces = Generator<Bytes, void>

const UTF8_LABEL = /^utf-?8$/i

/**
 * Stops in the middle of a chunk when its reader is full, so that one huge chunk is never queued whole. It takes over
 * `_write` and `_read`, since `Transform` can wait only between chunks.
 */
class CodecTransform extends Transform {
  readonly #convert: Converter<Bytes, Chunk>
  readonly #pump: Pump
  #paused: { pieces: Pieces; done: Callback } | undefined
  /** Set once `destroy()` has cut a chunk short. */
  #cutShort: Error | undefined

  constructor(convert: Converter<Bytes, Chunk>, pump: Pump) {
    // Node's own conversion would turn a lone surrogate into U+FFFD, and shift the positions in errors.
    super({ decodeStrings: false })
    this.#convert = convert
    this.#pump = pump
  }

  /** Tells a write that it was cut short. An error passed on through Node would also mark the stream as `errored`. */
  override write(chunk: unknown, encoding?: BufferEncoding | Callback, callback?: Callback): boolean {
    const given = typeof encoding === 'function' ? encoding : callback
    const done: Callback | undefined =
      typeof given === 'function' ? (error) => given(error ?? this.#cutShort ?? null) : undefined
    return encoding && typeof encoding !== 'function' ? super.write(chunk, encoding, done) : super.write(chunk, done)
  }

  override _write(chunk: Chunk, encoding: BufferEncoding, done: Callback): void {
    const needsDecoding = typeof chunk === 'string' && !UTF8_LABEL.test(encoding)
    let pieces: Pieces
    try {
      pieces = needsDecoding ? this.#piecesOfString(chunk, encoding) : this.#convert(chunk, false)
    } catch (error) {
      done(error as Error)
      return
    }
    this.#send(pieces, done)
  }

  override _flush(done: Callback): void {
    this.#send(this.#convert('', true), (error) => {
      // Output that was cut short must not be given an end.
      if (!this.destroyed) done(error)
    })
  }

  override _read(): void {
    this.#resume()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#resume()
    this.#pump.abort()
    done(error)
  }

  *#piecesOfString(chunk: string, encoding: BufferEncoding): Pieces {
    // `Buffer.from` would put the bytes into the pool that all small Buffers share.
    const copy = Buffer.alloc(Buffer.byteLength(chunk, encoding))
    try {
      yield* this.#convert(copy.subarray(0, copy.write(chunk, encoding)), false)
    } finally {
      if (this.#pump.config.backFillBuffers) copy.fill(0)
    }
  }

  #resume(): void {
    const paused = this.#paused
    this.#paused = undefined
    if (paused) this.#send(paused.pieces, paused.done)
  }

  #send(pieces: Pieces, done: Callback): void {
    while (!this.destroyed) {
      let step: IteratorResult<Bytes, void>
      try {
        step = pieces.next()
      } catch (error) {
        done(error as Error)
        return
      }
      if (step.done) {
        done()
        return
      }
      if (!this.push(step.value) && !this.destroyed) {
        this.#paused = { pieces, done }
        return
      }
    }
    pieces.return()
    this.#cutShort = Object.assign(new Error('The stream was destroyed'), { code: 'ERR_STREAM_DESTROYED' })
    done(this.errored)
  }
}

/**
 * Makes a Node `Transform` that encodes: bytes in, ASCII bytes out, in chunks of at most 64 KiB.
 *
 * @example
 * await pipeline(createReadStream('photo.jpg'), createEncodeStream(Base64.Mime), createWriteStream('photo.b64'))
 */
export function createEncodeStream(codec: EncoderDecoder): Transform {
  const encoding = requireAscii(directionsOf(codec).encoding)
  const pump = encoding.open()
  return new CodecTransform(withDataInput(encoding, byteConverter(pump)), pump)
}

/**
 * Makes a Node `Transform` that decodes: strings or ASCII bytes in, bytes out, in chunks of at most 64 KiB.
 *
 * @example
 * await pipeline(createReadStream('photo.b64'), createDecodeStream(Base64.Mime), createWriteStream('photo.jpg'))
 */
export function createDecodeStream(codec: EncoderDecoder): Transform {
  const { decoding } = directionsOf(codec)
  const pump = decoding.open()
  const convert = byteConverter(pump)
  return new CodecTransform((chunk, isLast) => convert(checkTextFor(decoding, chunk), isLast), pump)
}
