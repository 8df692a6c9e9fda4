import { malformedError } from '../errors.js'
import { backend } from './backend.js'
import { isHighSurrogate, isLowSurrogate } from './characters.js'
import { type DataInput, expectedBytesError, isByteArray, toPlainArray, typeName } from './input.js'
import { borrowScratch, releaseScratch } from './scratch.js'

function findLoneSurrogate(text: string): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (isHighSurrogate(code) && isLowSurrogate(text.charCodeAt(at + 1))) at++
    else if (isHighSurrogate(code) || isLowSurrogate(code)) return at
  }
  return -1
}

export const MAX_UTF8_BYTES_PER_CODE_UNIT = 3

/** What a conversion knows of its codec. */
interface ConversionContext {
  readonly name: string
  readonly shouldWipe: boolean
}

/** The bytes of a buffer or a view, in place. */
export function asBytes(data: Exclude<DataInput, string>): Uint8Array {
  if (isByteArray(data)) return toPlainArray(data, Uint8Array)
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
  if (typeName(data).endsWith('ArrayBuffer')) return new Uint8Array(data)
  throw expectedBytesError('a buffer, a view or a string', data)
}

/** The UTF-8 encoder that every engine has. Our own would put the UTF8 codec into every bundle. */
function writeUtf8Fallback(text: string, target: Uint8Array): number {
  const bytes = unescape(encodeURIComponent(text))
  for (let i = 0; i < bytes.length; i++) target[i] = bytes.charCodeAt(i)
  return bytes.length
}

export function loneSurrogateError({ name }: ConversionContext, position: number): Error {
  return malformedError({ subject: name, code: 'INVALID_CHARACTER', position, reason: 'lone surrogate' })
}

/** Lends `use` the UTF-8 of `text`, which stands at `offset` in the caller's whole string. */
export function withUtf8<T>(context: ConversionContext, text: string, use: (bytes: Uint8Array) => T, offset = 0): T {
  if (!backend().isWellFormed(text)) throw loneSurrogateError(context, offset + findLoneSurrogate(text))
  const scratch = borrowScratch(text.length * MAX_UTF8_BYTES_PER_CODE_UNIT)
  const count = (backend().writeUtf8 ?? writeUtf8Fallback)(text, scratch)
  try {
    return use(scratch.subarray(0, count))
  } finally {
    releaseScratch(scratch, context.shouldWipe ? count : 0)
  }
}

/** Lends `use` the bytes of `data`. */
export function withBytes<T>(context: ConversionContext, data: DataInput, use: (bytes: Uint8Array) => T): T {
  return typeof data === 'string' ? withUtf8(context, data, use) : use(asBytes(data))
}

/** How much of a string is measured at once. */
const MEASURED_BLOCK_LENGTH = 1 << 16

/** The length of the UTF-8 of `text`, in constant memory. */
export function utf8ByteLength(context: ConversionContext, text: string, offset = 0): number {
  let size = 0
  for (let at = 0, end = 0; at < text.length; at = end) {
    end = Math.min(text.length, at + MEASURED_BLOCK_LENGTH)
    if (end < text.length && isHighSurrogate(text.charCodeAt(end - 1))) end--
    size += withUtf8(context, text.slice(at, end), (bytes) => bytes.length, offset + at)
  }
  return size
}

/** The UTF-8 of `text`, for work that outlasts the call. It is the caller's to wipe. */
export function copyAsUtf8(context: ConversionContext, text: string, offset: number): Uint8Array {
  return withUtf8(context, text, (bytes) => bytes.slice(), offset)
}
