import { checkCount, isByteArray, sliceText, type TextInput, typeName } from '../../core/basics/input.js'
import { checkOptionNames, wrongTargetError } from '../arguments.js'
import type { Sink } from './sink.js'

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

export function optionsOf(rest: BufferedArguments): BufferedOptions {
  const first = rest.length === 1 ? {} : (rest[0] ?? {})
  if (typeof first === 'number') return { maxBufSize: first }
  if (isByteArray(first)) return { buffer: first }
  if (typeName(first) !== 'Object') throw wrongTargetError('buffer', first)
  checkOptionNames(first, ['buffer', 'maxBufSize', 'offset', 'length', 'throwOnOverflow'])
  return first
}

/** The part of the input that `offset` and `length` choose. */
export function selected(input: TextInput, { offset = 0, length }: BufferedOptions): TextInput {
  if (offset === 0 && length === undefined) return input
  const rest = input.length - checkCount('offset', offset, input.length)
  return sliceText(input, offset, offset + checkCount('length', length ?? rest, rest))
}
