import { malformed } from '../errors.js'
import { backend } from './backend.js'
import { attached, type DataInput, isByteArray, typeName, wrongType } from './input.js'
import { borrow, giveBack } from './scratch.js'

/** Not by a pattern with the `u` flag: as Babel rewrites that, a match may start a unit too early. */
function findLoneSurrogate(text: string): number {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '  ').search(/[\ud800-\udfff]/)
}

const MOST_BYTES_FOR_A_UNIT = 3

/** What a conversion knows of its codec. */
interface Owner {
  readonly name: string
  readonly wipes: boolean
}

/** The bytes of a buffer or a view, in place. */
export function viewOf(data: Exclude<DataInput, string>): Uint8Array {
  if (isByteArray(data)) return attached(data)
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
  if (typeName(data).endsWith('ArrayBuffer')) return new Uint8Array(data)
  throw wrongType('a buffer, a view or a string', data)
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

/** The bytes of `data`, for work that outlasts the call. A string is copied, and the copy is the caller's to wipe. */
export function toBytes(owner: Owner, data: DataInput, offset = 0): Uint8Array {
  return typeof data === 'string' ? withUtf8(owner, data, (bytes) => bytes.slice(), offset) : viewOf(data)
}
