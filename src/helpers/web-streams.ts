import type { Bytes, DataInput, TextInput } from '../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { checkTextFor } from '../core/pump/direction.js'
import type { Pump } from '../core/pump/pump.js'
import { byteConverter, stringConverter, withDataInput } from './converters.js'

// These merge with the real interfaces where a project has them, and stand in where it has not.
declare global {
  interface Blob {}
  interface ReadableStream<R> {}
  interface WritableStream<W> {}
}

/**
 * A `TransformStream` cannot wait for its reader in the middle of a chunk, so one huge chunk would be queued whole.
 * This pair makes each piece only when it is wanted.
 */
function streamPair<In, Out>(
  piecesOf: (chunk: In) => Iterable<Out>,
  lastPieces: () => Iterable<Out>,
  pump: Pump,
): { readable: ReadableStream<Out>; writable: WritableStream<In> } {
  let output: ReadableStreamDefaultController<Out>
  let input: WritableStreamDefaultController
  let wake = (): void => {}
  let stopped: { reason: unknown } | undefined

  const stop = (reason: unknown): void => {
    stopped ??= { reason }
    pump.abort()
    output.error(reason)
    wake()
  }
  const send = async (pieces: () => Iterable<Out>): Promise<void> => {
    try {
      for (const piece of pieces()) {
        while (!stopped && (output.desiredSize ?? 0) <= 0) await new Promise<void>((resolve) => (wake = resolve))
        if (stopped) {
          // No reader will get this piece, so none can wipe it.
          if (piece instanceof Uint8Array) piece.fill(0)
          throw stopped.reason
        }
        output.enqueue(piece)
      }
    } catch (error) {
      stop(error)
      throw error
    }
  }

  const readable = new ReadableStream<Out>({
    start(controller) {
      output = controller
    },
    pull: () => wake(),
    cancel(reason) {
      input.error(reason)
      stop(reason)
    },
  })
  const writable = new WritableStream<In>({
    start(controller) {
      input = controller
      // `abort` below waits for the write in progress, which may be waiting for a reader.
      controller.signal?.addEventListener('abort', () => stop(controller.signal.reason))
    },
    write: (chunk) => send(() => piecesOf(chunk)),
    async close() {
      await send(lastPieces)
      if (!stopped) output.close()
    },
    abort: stop,
  })
  return { readable, writable }
}

/**
 * A web stream for `pipeThrough` that encodes: bytes in, strings of at most 64 Ki characters out.
 *
 * @example
 * const text = new Blob(['kiwi']).stream().pipeThrough(new EncoderStream(Base64.Default))
 * await new Response(text.pipeThrough(new TextEncoderStream())).text() // => 'a2l3aQ=='
 */
export class EncoderStream {
  readonly readable: ReadableStream<string>
  readonly writable: WritableStream<DataInput>

  constructor(codec: EncoderDecoder) {
    const { encoding } = directionsOf(codec)
    const pump = encoding.open()
    const convert = withDataInput(encoding, stringConverter(pump))
    const pair = streamPair(
      (chunk: DataInput) => convert(chunk, false),
      () => convert(new Uint8Array(0), true),
      pump,
    )
    this.readable = pair.readable
    this.writable = pair.writable
  }
}

/**
 * A web stream for `pipeThrough` that decodes: strings or ASCII bytes in, arrays of at most 64 KiB out.
 *
 * @example
 * const bytes = new Blob(['a2l3aQ==']).stream().pipeThrough(new DecoderStream(Base64.Default))
 * await new Response(bytes).text() // => 'kiwi'
 */
export class DecoderStream {
  readonly readable: ReadableStream<Bytes>
  readonly writable: WritableStream<TextInput>

  constructor(codec: EncoderDecoder) {
    const { decoding } = directionsOf(codec)
    const pump = decoding.open()
    const convert = byteConverter(pump)
    const pair = streamPair(
      (chunk: TextInput) => convert(checkTextFor(decoding, chunk), false),
      () => convert('', true),
      pump,
    )
    this.readable = pair.readable
    this.writable = pair.writable
  }
}
