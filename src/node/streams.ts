import { Buffer } from 'node:buffer'
import { Transform, type TransformCallback } from 'node:stream'
import type { EncoderDecoder } from '../core/codec.js'
import { asciiOnly, type Direction, engineOf, textFor } from '../core/engine.js'
import { type Bytes, type TextInput, toBytes } from '../core/input.js'
import { bytePieces, type Converter } from '../helpers/pieces.js'

/** Stops in the middle of a chunk when its reader is full, so that one huge chunk is never queued whole. */
class CodecTransform extends Transform {
  readonly #convert: Converter<Bytes>
  readonly #inputOf: (chunk: string | Buffer) => TextInput
  #paused: { pieces: Generator<Bytes, void>; done: TransformCallback } | undefined

  constructor(direction: Direction, inputOf: (chunk: string | Buffer) => TextInput) {
    super({ decodeStrings: false })
    this.#convert = bytePieces(direction)
    this.#inputOf = inputOf
  }

  override _transform(chunk: string | Buffer, encoding: BufferEncoding, done: TransformCallback): void {
    // Node's own conversion would turn a lone surrogate into U+FFFD, and shift the positions in errors.
    const given = typeof chunk === 'string' && !/^utf-?8$/i.test(encoding) ? Buffer.from(chunk, encoding) : chunk
    this.#send(this.#piecesOf(given), done)
  }

  override _flush(done: TransformCallback): void {
    this.#send(this.#convert(new Uint8Array(0), true), done)
  }

  override _read(size: number): void {
    const paused = this.#paused
    this.#paused = undefined
    if (paused) this.#send(paused.pieces, paused.done)
    if (!this.#paused) super._read(size)
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    const paused = this.#paused
    this.#paused = undefined
    paused?.pieces.return()
    paused?.done(error ?? Object.assign(new Error('The stream was destroyed'), { code: 'ERR_STREAM_DESTROYED' }))
    done(error)
  }

  *#piecesOf(chunk: string | Buffer): Generator<Bytes, void> {
    const input = this.#inputOf(chunk)
    yield* this.#convert(input, false, typeof input !== typeof chunk)
  }

  #send(pieces: Generator<Bytes, void>, done: TransformCallback): void {
    for (;;) {
      let step: IteratorResult<Bytes, void>
      try {
        step = this.destroyed ? pieces.return() : pieces.next()
      } catch (error) {
        done(error as Error)
        return
      }
      if (step.done) break
      if (!this.push(step.value) && !this.destroyed) {
        this.#paused = { pieces, done }
        return
      }
    }
    done()
  }
}

/** A Node stream: bytes in, ASCII bytes out, in chunks of at most 64 KiB. */
export function createEncodeStream(codec: EncoderDecoder): Transform {
  const encoding = asciiOnly(engineOf(codec).encoding)
  return new CodecTransform(encoding, (chunk) => toBytes(chunk, encoding.name))
}

/** A Node stream: strings or ASCII bytes in, bytes out, in chunks of at most 64 KiB. */
export function createDecodeStream(codec: EncoderDecoder): Transform {
  const { decoding } = engineOf(codec)
  return new CodecTransform(decoding, (chunk) => textFor(decoding, chunk))
}
