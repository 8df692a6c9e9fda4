import type { EncoderDecoder } from '../core/codec.js'
import { asciiOnly, type Direction, engineOf, pumpAt, textFor, wrongSize } from '../core/engine.js'
import { EncodingSizeException } from '../core/errors.js'
import { type Bytes, checkCount, type DataInput, sliceText, type TextInput, toBytes, typeName } from '../core/input.js'
import { copyOf } from '../core/scratch.js'
import { checkOptionNames, checkTarget } from './arguments.js'
import { abandon, nextPiece } from './pieces.js'
import { deliveryTo, type Sink } from './sink.js'

/** The size of the chunks of a buffered call that is given neither a buffer nor a size. */
export const DEFAULT_BUFFER_SIZE = 8192

/** The options of a buffered call. */
export interface BufferedOptions {
  /** Every chunk is a view on this array, valid until the sink returns. It is wiped at the end. */
  buffer?: Uint8Array
  /** The most bytes in a chunk. Without `buffer`, each chunk is a new array that the sink may keep. */
  maxBufSize?: number
  /** Where to start in the input: in code units for text or a string, in bytes for binary data. */
  offset?: number
  /** How much of the input to take; by default, the rest. */
  length?: number
  /** Whether to refuse a predicted size above 2^31 - 1. Off by default. */
  throwOnOverflow?: boolean
}

/** What follows the codec in a buffered call: a sink, with a buffer, a size or options before it if you like. */
export type BufferedArguments =
  [sink: Sink] | [bufferOrSizeOrOptions: Uint8Array | number | BufferedOptions | undefined, sink: Sink]

/** Decodes `text` and hands the bytes to a sink, chunk by chunk. Returns the count of bytes. */
export function decodeBuffered(text: TextInput, codec: EncoderDecoder, ...rest: BufferedArguments): number {
  return runNow(decodeJob(text, codec, rest), 'decodeBufferedAsync')
}

/** Like {@link decodeBuffered}, but awaits each call of the sink. */
export async function decodeBufferedAsync(
  text: TextInput,
  codec: EncoderDecoder,
  ...rest: BufferedArguments
): Promise<number> {
  return runAwaiting(decodeJob(text, codec, rest))
}

/** Encodes `data` and hands the text to a sink, in chunks of ASCII bytes. Returns the count of characters. */
export function encodeBuffered(data: DataInput, codec: EncoderDecoder, ...rest: BufferedArguments): number {
  return runNow(encodeJob(data, codec, rest), 'encodeBufferedAsync')
}

/** Like {@link encodeBuffered}, but awaits each call of the sink. */
export async function encodeBufferedAsync(
  data: DataInput,
  codec: EncoderDecoder,
  ...rest: BufferedArguments
): Promise<number> {
  return runAwaiting(encodeJob(data, codec, rest))
}

/** Yields what each call of the sink returned, and returns the total count. */
type Job = Generator<unknown, number>

function runNow(job: Job, asyncName: string): number {
  for (;;) {
    const step = job.next()
    if (step.done) return step.value
    if (typeof (step.value as Partial<Promise<unknown>> | undefined)?.then === 'function') {
      job.throw(new TypeError(`The sink returned a promise: use ${asyncName}`))
    }
  }
}

async function runAwaiting(job: Job): Promise<number> {
  for (;;) {
    const step = job.next()
    if (step.done) return step.value
    try {
      await step.value
    } catch (error) {
      job.throw(error)
    }
  }
}

function optionsOf(rest: BufferedArguments): BufferedOptions {
  const first = rest.length > 1 ? (rest[0] ?? {}) : {}
  if (typeof first === 'number') return { maxBufSize: first }
  if (typeName(first) !== 'Object') return { buffer: first as Uint8Array }
  checkOptionNames(first, ['buffer', 'maxBufSize', 'offset', 'length', 'throwOnOverflow'])
  return first as BufferedOptions
}

function selected(input: TextInput, { offset = 0, length }: BufferedOptions): TextInput {
  const rest = input.length - checkCount('offset', offset, input.length)
  return sliceText(input, offset, offset + checkCount('length', length ?? rest, rest))
}

function* decodeJob(text: TextInput, codec: EncoderDecoder, rest: BufferedArguments): Job {
  const { decoding } = engineOf(codec)
  const options = optionsOf(rest)
  const source = selected(textFor(decoding, text), options)
  return yield* deliver(decoding, source, decoding.config.maxDecodeEmit, options, rest[rest.length - 1])
}

function* encodeJob(data: DataInput, codec: EncoderDecoder, rest: BufferedArguments): Job {
  const encoding = asciiOnly(engineOf(codec).encoding)
  const { config, name } = encoding
  const options = optionsOf(rest)
  const isString = typeof data === 'string'
  const source = toBytes(selected(isString ? data : toBytes(data, name), options), name, options.offset)
  try {
    return yield* deliver(encoding, source, config.maxEncodeEmit, options, rest[rest.length - 1])
  } finally {
    if (isString && encoding.wipes) source.fill(0)
  }
}

function* deliver(
  direction: Direction,
  source: TextInput,
  maxEmit: number,
  options: BufferedOptions,
  sink: unknown,
): Job {
  const send = deliveryTo(sink)
  const buffer = options.buffer === undefined ? undefined : (checkTarget('buffer', options.buffer, source) as Bytes)
  const wanted = checkCount('maxBufSize', options.maxBufSize ?? buffer?.length ?? DEFAULT_BUFFER_SIZE)
  const size = Math.min(wanted, buffer?.length ?? wanted)
  // The pump copes with any size, so a codec with no bound on one step is not refused.
  const least = Number.isFinite(maxEmit) ? maxEmit : 0
  if (size <= least) throw new RangeError(`${direction.name}: the buffer must be larger than ${least} bytes`)

  const pump = pumpAt(direction, options.offset ?? 0)
  try {
    const predicted = direction.sizeOf(source)
    if (options.throwOnOverflow && predicted > 0x7fffffff) {
      throw new EncodingSizeException(`${direction.name}: the predicted size, ${predicted}, is above 2^31 - 1`)
    }
    let total = 0
    pump.load(source, true)
    do {
      const chunk = buffer
        ? buffer.subarray(0, pump.fill(buffer, size))
        : nextPiece(pump, Math.min(size, predicted + 1), false, copyOf)
      total += chunk.length
      if (total > predicted) throw wrongSize(direction)
      yield send(chunk)
    } while (pump.hasMore)
    return total
  } finally {
    abandon(pump)
    // If the sink has transferred the buffer, it is empty and refuses to be filled.
    if (direction.wipes && buffer?.length) buffer.fill(0)
  }
}
