import { malformed } from '../errors.js'
import { backend } from './backend.js'
import { isHighSurrogate, isLowSurrogate } from './characters.js'
import { type DataInput, isByteArray, notBytes, plainView, typeName } from './input.js'
import { borrow, giveBack } from './scratch.js'

function findLoneSurrogate(text: string): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (isHighSurrogate(code) && isLowSurrogate(text.charCodeAt(at + 1))) at++
    else if (isHighSurrogate(code) || isLowSurrogate(code)) return at
  }
  return -1
}

export const MOST_BYTES_FOR_A_UNIT = 3

/** What a conversion knows of its codec. */
interface Owner {
  readonly name: string
  readonly wipes: boolean
}

/** The bytes of a buffer or a view, in place. */
export function viewOf(data: Exclude<DataInput, string>): Uint8Array {
  if (isByteArray(data)) return plainView(data, Uint8Array)
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
  if (typeName(data).endsWith('ArrayBuffer')) return new Uint8Array(data)
  throw notBytes('a buffer, a view or a string', data)
}

/** The UTF-8 encoder that every engine has. Our own would put the UTF8 codec into every bundle. */
function writeByEscaping(text: string, target: Uint8Array): number {
  const bytes = unescape(encodeURIComponent(text))
  for (let i = 0; i < bytes.length; i++) target[i] = bytes.charCodeAt(i)
  return bytes.length
}

export function loneSurrogate({ name }: Owner, position: number): Error {
  return malformed({ subject: name, code: 'INVALID_CHARACTER', position, cause: 'lone surrogate' })
}

/** Lends `use` the UTF-8 of `text`, which stands at `offset` in the caller's whole string. */
export function withUtf8<T>(owner: Owner, text: string, use: (bytes: Uint8Array) => T, offset = 0): T {
  if (!backend().isWellFormed(text)) throw loneSurrogate(owner, offset + findLoneSurrogate(text))
  const scratch = borrow(text.length * MOST_BYTES_FOR_A_UNIT)
  const count = (backend().writeUtf8 ?? writeByEscaping)(text, scratch)
  try {
    return use(scratch.subarray(0, count))
  } finally {
    giveBack(scratch, owner.wipes ? count : 0)
  }
}

/** Lends `use` the bytes of `data`. */
export function withBytes<T>(owner: Owner, data: DataInput, use: (bytes: Uint8Array) => T): T {
  return typeof data === 'string' ? withUtf8(owner, data, use) : use(viewOf(data))
}

/** How much of a string is measured at once. */
const BLOCK = 1 << 16

/** The length of the UTF-8 of `text`, in constant memory. */
export function utf8Size(owner: Owner, text: string, offset = 0): number {
  let size = 0
  for (let at = 0, end = 0; at < text.length; at = end) {
    end = Math.min(text.length, at + BLOCK)
    if (end < text.length && isHighSurrogate(text.charCodeAt(end - 1))) end--
    size += withUtf8(owner, text.slice(at, end), (bytes) => bytes.length, offset + at)
  }
  return size
}

/** The UTF-8 of `text`, for work that outlasts the call. It is the caller's to wipe. */
export function toBytes(owner: Owner, text: string, offset: number): Uint8Array {
  return withUtf8(owner, text, (bytes) => bytes.slice(), offset)
}
