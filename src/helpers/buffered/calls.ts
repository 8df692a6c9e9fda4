import { asBytes, utf8ByteLength } from '../../core/basics/data.js'
import { type Bytes, type DataInput, isData, isText, type TextInput } from '../../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../../core/codec.js'
import { checkTextFor, requireAscii } from '../../core/pump/direction.js'
import { type Converter, withDataInput } from '../converters.js'
import { Chunker } from './chunker.js'
import { type BufferedArguments, type BufferedOptions, optionsOf, selected } from './options.js'
import { deliveryTo, type Sink } from './sink.js'
import { comesInChunks, forEachChunk, openSource, unreadableInput } from './sources.js'

/**
 * Decodes `text` and hands the bytes to a hasher or a function, in new arrays of up to 8 KiB. Returns the count of
 * bytes.
 *
 * @example
 * const hash = createHash('sha256')
 * decodeBuffered('a2l3aQ==', Base64.Default, hash) // => 4
 */
export function decodeBuffered(text: TextInput, codec: EncoderDecoder, sink: Sink): number
/**
 * Decodes `text` and hands the bytes to a hasher or a function, chunk by chunk. Returns the count of bytes. A buffer
 * that you lend holds each chunk until the sink returns, and is wiped at the end.
 *
 * @example
 * const hash = createHash('sha256')
 * decodeBuffered('a2l3aQ==', Base64.Default, new Uint8Array(8192), hash) // => 4
 */
export function decodeBuffered(
  text: TextInput,
  codec: EncoderDecoder,
  bufferOrSizeOrOptions: Uint8Array | number | BufferedOptions | undefined,
  sink: Sink,
): number
/** `decodeBuffered` for a wrapper, which passes on its own last arguments as a list. */
export function decodeBuffered(text: TextInput, codec: EncoderDecoder, ...rest: BufferedArguments): number
export function decodeBuffered(text: TextInput, codec: EncoderDecoder, ...rest: BufferedArguments): number {
  return runNow(decodeJob(text, codec, rest), 'decodeBufferedAsync')
}

/**
 * Decodes a text, a `Blob` or a stream in constant memory, and awaits the sink for each chunk of bytes. Resolves to
 * the count of bytes.
 *
 * @example
 * const hash = createHash('sha256')
 * await decodeBufferedAsync(new Blob(['a2l3', 'aQ==']), Base64.Default, hash) // => 4
 */
export function decodeBufferedAsync(
  text: TextInput | Blob | ReadableStream<TextInput> | AsyncIterable<TextInput>,
  codec: EncoderDecoder,
  sink: Sink,
): Promise<number>
/**
 * Decodes a text, a `Blob` or a stream in constant memory, and awaits the sink for each chunk of bytes. Resolves to
 * the count of bytes. A buffer that you lend holds each chunk until the sink is done, and is wiped at the end.
 *
 * @example
 * const hash = createHash('sha256')
 * await decodeBufferedAsync(new Blob(['a2l3aQ==']).stream(), Base64.Default, new Uint8Array(8192), hash) // => 4
 */
export function decodeBufferedAsync(
  text: TextInput | Blob | ReadableStream<TextInput> | AsyncIterable<TextInput>,
  codec: EncoderDecoder,
  bufferOrSizeOrOptions: Uint8Array | number | BufferedOptions | undefined,
  sink: Sink,
): Promise<number>
/** `decodeBufferedAsync` for a wrapper, which passes on its own last arguments as a list. */
export function decodeBufferedAsync(
  text: TextInput | Blob | ReadableStream<TextInput> | AsyncIterable<TextInput>,
  codec: EncoderDecoder,
  ...rest: BufferedArguments
): Promise<number>
export async function decodeBufferedAsync(
  text: TextInput | Blob | ReadableStream<TextInput> | AsyncIterable<TextInput>,
  codec: EncoderDecoder,
  ...rest: BufferedArguments
): Promise<number> {
  if (isText(text)) return runAwaiting(decodeJob(text, codec, rest))
  if (!comesInChunks(text)) throw unreadableInput('a string, a Uint16Array, a Uint8Array', text)
  const { decoding } = directionsOf(codec)
  const chunker = new Chunker(decoding, decoding.config.maxDecodeEmit, streamOptions(rest))
  return runStream<TextInput>(
    text,
    chunker,
    (chunk, isLast) => chunker.ofPart(checkTextFor(decoding, chunk), isLast),
    rest,
  )
}

/**
 * Encodes `data` and hands the text to a hasher or a function as ASCII bytes, in new arrays of up to 8 KiB. Returns
 * the count of characters.
 *
 * @example
 * const hash = createHash('sha256')
 * encodeBuffered('kiwi', Base64.Default, hash) // => 8
 */
export function encodeBuffered(data: DataInput, codec: EncoderDecoder, sink: Sink): number
/**
 * Encodes `data` and hands the text to a hasher or a function as ASCII bytes, chunk by chunk. Returns the count of
 * characters. A buffer that you lend holds each chunk until the sink returns, and is wiped at the end.
 *
 * @example
 * const hash = createHash('sha256')
 * encodeBuffered('kiwi', Base64.Default, new Uint8Array(8192), hash) // => 8
 */
export function encodeBuffered(
  data: DataInput,
  codec: EncoderDecoder,
  bufferOrSizeOrOptions: Uint8Array | number | BufferedOptions | undefined,
  sink: Sink,
): number
/** `encodeBuffered` for a wrapper, which passes on its own last arguments as a list. */
export function encodeBuffered(data: DataInput, codec: EncoderDecoder, ...rest: BufferedArguments): number
export function encodeBuffered(data: DataInput, codec: EncoderDecoder, ...rest: BufferedArguments): number {
  return runNow(encodeJob(data, codec, rest), 'encodeBufferedAsync')
}

/**
 * Encodes data, a `Blob` or a stream in constant memory, and awaits the sink for each chunk of ASCII bytes. Resolves
 * to the count of characters.
 *
 * @example
 * const hash = createHash('sha256')
 * await encodeBufferedAsync(new Blob(['kiwi']), Base64.Default, hash) // => 8
 */
export function encodeBufferedAsync(
  data: DataInput | Blob | ReadableStream<DataInput> | AsyncIterable<DataInput>,
  codec: EncoderDecoder,
  sink: Sink,
): Promise<number>
/**
 * Encodes data, a `Blob` or a stream in constant memory, and awaits the sink for each chunk of ASCII bytes. Resolves
 * to the count of characters. A buffer that you lend holds each chunk until the sink is done, and is wiped at the end.
 *
 * @example
 * const hash = createHash('sha256')
 * await encodeBufferedAsync(new Blob(['kiwi']).stream(), Base64.Default, new Uint8Array(8192), hash) // => 8
 */
export function encodeBufferedAsync(
  data: DataInput | Blob | ReadableStream<DataInput> | AsyncIterable<DataInput>,
  codec: EncoderDecoder,
  bufferOrSizeOrOptions: Uint8Array | number | BufferedOptions | undefined,
  sink: Sink,
): Promise<number>
/** `encodeBufferedAsync` for a wrapper, which passes on its own last arguments as a list. */
export function encodeBufferedAsync(
  data: DataInput | Blob | ReadableStream<DataInput> | AsyncIterable<DataInput>,
  codec: EncoderDecoder,
  ...rest: BufferedArguments
): Promise<number>
export async function encodeBufferedAsync(
  data: DataInput | Blob | ReadableStream<DataInput> | AsyncIterable<DataInput>,
  codec: EncoderDecoder,
  ...rest: BufferedArguments
): Promise<number> {
  if (isData(data)) return runAwaiting(encodeJob(data, codec, rest))
  if (!comesInChunks(data)) throw unreadableInput('a buffer, a view, a string', data)
  const encoding = requireAscii(directionsOf(codec).encoding)
  const chunker = new Chunker(encoding, encoding.config.maxEncodeEmit, streamOptions(rest))
  return runStream(
    data,
    chunker,
    withDataInput(encoding, (bytes, isLast) => chunker.ofPart(bytes, isLast)),
    rest,
  )
}

/** A call whose arguments have been checked. */
interface Job {
  readonly chunker: Chunker
  readonly send: (chunk: Bytes) => unknown
  chunks(): Iterable<Bytes>
}

function decodeJob(text: TextInput, codec: EncoderDecoder, rest: BufferedArguments): Job {
  const { decoding } = directionsOf(codec)
  const options = optionsOf(rest)
  const input = selected(checkTextFor(decoding, text), options)
  const send = deliveryTo(rest[rest.length - 1])
  const chunker = new Chunker(decoding, decoding.config.maxDecodeEmit, options, input)
  return { chunker, send, chunks: () => chunker.ofMessage(input) }
}

function encodeJob(data: DataInput, codec: EncoderDecoder, rest: BufferedArguments): Job {
  const encoding = requireAscii(directionsOf(codec).encoding)
  const options = optionsOf(rest)
  const input = selected(typeof data === 'string' ? data : asBytes(data), options)
  const send = deliveryTo(rest[rest.length - 1])
  const chunker = new Chunker(encoding, encoding.config.maxEncodeEmit, options, input)
  if (typeof input !== 'string') return { chunker, send, chunks: () => chunker.ofMessage(input) }
  const chunks = (): Iterable<Bytes> => {
    chunker.expect(encoding.config.encodeOutMaxSize(utf8ByteLength(encoding, input, options.offset)))
    return withDataInput(encoding, (bytes, isLast) => chunker.ofPart(bytes, isLast))(input, true)
  }
  return { chunker, send, chunks }
}

function isPromise(answer: unknown): boolean {
  return typeof Object(answer).then === 'function'
}

function runNow({ chunker, send, chunks }: Job, asyncName: string): number {
  try {
    for (const chunk of chunks()) {
      if (isPromise(send(chunk))) throw new TypeError(`The sink returned a promise: use ${asyncName}`)
    }
    return chunker.total
  } finally {
    chunker.close()
  }
}

async function sendAll(chunks: Iterable<Bytes>, send: Job['send']): Promise<void> {
  for (const chunk of chunks) {
    const answer = send(chunk)
    if (isPromise(answer)) await answer
  }
}

async function runAwaiting({ chunker, send, chunks }: Job): Promise<number> {
  try {
    await sendAll(chunks(), send)
    return chunker.total
  } finally {
    chunker.close()
  }
}

function streamOptions(rest: BufferedArguments): BufferedOptions {
  const options = optionsOf(rest)
  const misfit = (['offset', 'length', 'throwOnOverflow'] as const).find((name) => options[name] !== undefined)
  if (misfit) throw new TypeError(`${misfit} does not apply to a stream or a Blob: leave it out`)
  return options
}

async function runStream<Chunk>(
  input: unknown,
  chunker: Chunker,
  convert: Converter<Bytes, Chunk | ''>,
  rest: BufferedArguments,
): Promise<number> {
  const send = deliveryTo(rest[rest.length - 1])
  try {
    await forEachChunk(openSource<Chunk>(input), (chunk) => sendAll(convert(chunk, false), send))
    await sendAll(convert('', true), send)
    return chunker.total
  } finally {
    chunker.close()
  }
}
