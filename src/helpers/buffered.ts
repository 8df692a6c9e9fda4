import { toBytes, viewOf } from '../core/basics/data.js'
import {
  type Bytes,
  checkCount,
  type DataInput,
  isByteArray,
  sliceText,
  type TextInput,
  typeName,
  type Units,
  wrongType,
} from '../core/basics/input.js'
import { copyOf, startOf } from '../core/basics/scratch.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { EncodingSizeException } from '../core/errors.js'
import { asciiOnly, type Direction, textFor, wrongSize } from '../core/pump/direction.js'
import type { Pump } from '../core/pump/pump.js'
import { checkOptionNames, checkTarget } from './arguments.js'
import { nextPiece } from './pieces.js'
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

/** Decodes `text` and hands the bytes to a sink, awaiting it for each chunk. Resolves to the count of bytes. */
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

/** Encodes `data` and hands ASCII bytes to a sink, awaiting it for each chunk. Resolves to the count of characters. */
export async function encodeBufferedAsync(
  data: DataInput,
  codec: EncoderDecoder,
  ...rest: BufferedArguments
): Promise<number> {
  return runAwaiting(encodeJob(data, codec, rest))
}

function runNow(job: Job, asyncName: string): number {
  try {
    do {
      const answer = job.sendChunk()
      if (typeof Object(answer).then === 'function')
        throw new TypeError(`The sink returned a promise: use ${asyncName}`)
    } while (job.hasMore)
    return job.total
  } finally {
    job.close()
  }
}

async function runAwaiting(job: Job): Promise<number> {
  try {
    do await job.sendChunk()
    while (job.hasMore)
    return job.total
  } finally {
    job.close()
  }
}

function optionsOf(rest: BufferedArguments): BufferedOptions {
  const first = rest.length === 1 ? {} : (rest[0] ?? {})
  if (typeof first === 'number') return { maxBufSize: first }
  if (isByteArray(first)) return { buffer: first }
  if (typeName(first) !== 'Object') throw wrongType('a Uint8Array as buffer', first)
  checkOptionNames(first, ['buffer', 'maxBufSize', 'offset', 'length', 'throwOnOverflow'])
  return first
}

function selected(input: TextInput, { offset = 0, length }: BufferedOptions): TextInput {
  if (offset === 0 && length === undefined) return input
  const rest = input.length - checkCount('offset', offset, input.length)
  return sliceText(input, offset, offset + checkCount('length', length ?? rest, rest))
}

function decodeJob(text: TextInput, codec: EncoderDecoder, rest: BufferedArguments): Job {
  const { decoding } = directionsOf(codec)
  const options = optionsOf(rest)
  const source = selected(textFor(decoding, text), options)
  return new Job(decoding, source, decoding.config.maxDecodeEmit, options, rest[rest.length - 1])
}

function encodeJob(data: DataInput, codec: EncoderDecoder, rest: BufferedArguments): Job {
  const encoding = asciiOnly(directionsOf(codec).encoding)
  const options = optionsOf(rest)
  const source = selected(typeof data === 'string' ? data : viewOf(data), options)
  const job = new Job(encoding, source, encoding.config.maxEncodeEmit, options, rest[rest.length - 1])
  if (typeof source === 'string') job.useCopy(toBytes(encoding, source, options.offset))
  return job
}

const LARGEST_INT32 = 0x7fffffff

/** One buffered call, chunk by chunk. */
class Job {
  total = 0
  readonly #direction: Direction
  readonly #options: BufferedOptions
  readonly #send: (chunk: Bytes) => unknown
  readonly #buffer: Bytes | undefined
  readonly #size: number
  #source: TextInput
  #copy: Uint8Array | undefined
  #pump: Pump | undefined
  #predicted = 0

  constructor(direction: Direction, source: TextInput, maxEmit: number, options: BufferedOptions, sink: unknown) {
    this.#direction = direction
    this.#source = source
    this.#options = options
    this.#send = deliveryTo(sink)
    const buffer = options.buffer === undefined ? undefined : checkTarget('buffer', options.buffer, source)
    const wanted = checkCount('maxBufSize', options.maxBufSize ?? buffer?.length ?? DEFAULT_BUFFER_SIZE)
    this.#buffer = buffer
    this.#size = Math.min(wanted, buffer?.length ?? wanted)
    // The pump copes with any size, so a codec with no bound on one step is not refused.
    const least = Number.isFinite(maxEmit) ? maxEmit : 0
    if (this.#size <= least) throw new RangeError(`${direction.name}: the buffer must be larger than ${least} bytes`)
  }

  get hasMore(): boolean {
    return this.#pump?.hasMore ?? false
  }

  /** Works on a copy of the input, and wipes that at the end. */
  useCopy(copy: Uint8Array): void {
    this.#source = copy
    this.#copy = copy
  }

  /** Returns what the sink returned. */
  sendChunk(): unknown {
    const chunk = this.#pump ? this.#nextChunk(this.#pump) : this.#firstChunk()
    this.total += chunk.length
    if (this.total > this.#predicted) throw wrongSize(this.#direction)
    return this.#send(chunk)
  }

  close(): void {
    const pump = this.#pump
    if (pump?.hasMore) pump.abandon()
    else if (pump) this.#direction.recycle(pump)
    if (!this.#direction.wipes) return
    this.#copy?.fill(0)
    // If the sink has transferred the buffer, it is empty and refuses to be filled.
    if (this.#buffer?.length) this.#buffer.fill(0)
  }

  #firstChunk(): Bytes {
    const direction = this.#direction
    const buffer = this.#buffer
    this.#predicted = direction.sizeOf(this.#source)
    if (this.#options.throwOnOverflow && this.#predicted > LARGEST_INT32) {
      throw new EncodingSizeException(`${direction.name}: the predicted size, ${this.#predicted}, is above 2^31 - 1`)
    }
    const intoBuffer = (target: Bytes) => (units: Units, count: number) => {
      target.set(startOf(units, count))
      return target.subarray(0, count)
    }
    const fits = this.#predicted <= this.#size
    const whole = fits && direction.shortcut.lend?.(this.#source, buffer ? intoBuffer(buffer) : copyOf)
    if (whole) return whole
    this.#pump = direction.open(this.#options.offset)
    this.#pump.load(this.#source, true)
    return this.#nextChunk(this.#pump)
  }

  #nextChunk(pump: Pump): Bytes {
    const buffer = this.#buffer
    if (buffer) return buffer.subarray(0, pump.fill(buffer, this.#size))
    return nextPiece(pump, Math.min(this.#size, this.#predicted + 1), copyOf)
  }
}
