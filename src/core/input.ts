import { malformed } from './errors.js'

/** A `Uint8Array` over a plain `ArrayBuffer`, spelled so that TypeScript before 5.7 reads it too. */
export type Bytes = ReturnType<typeof Uint8Array.of>

/** A `Uint16Array` over a plain `ArrayBuffer`. */
export type CodeUnits = ReturnType<typeof Uint16Array.of>

/** What can be encoded: a buffer, any view on one, or a string, which is taken as UTF-8. */
export type DataInput = ArrayBufferLike | ArrayBufferView | string

/** What can be decoded: a string, UTF-16 code units, or ASCII bytes. */
export type TextInput = string | Uint16Array | Uint8Array

export type Units = Uint8Array | Uint16Array

export const LONE_SURROGATE = /[\ud800-\udfff]/u

export function unitAt(text: TextInput, index: number): number {
  return typeof text === 'string' ? text.charCodeAt(index) : text[index]
}

export function sliceText(text: TextInput, start: number, end?: number): TextInput {
  return typeof text === 'string' ? text.slice(start, end) : text.subarray(start, end)
}

/** Unlike `instanceof`, this holds for values from another realm. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1)
}

export function isByteArray(value: unknown): value is Uint8Array {
  return typeName(value) === 'Uint8Array'
}

export function wrongType(expected: string, value: unknown): TypeError {
  return new TypeError(`Expected ${expected}, received ${typeof value === 'object' ? typeName(value) : typeof value}`)
}

export function checkCount(name: string, value: unknown, max: number = 2 ** 53 - 1): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= max) return value as number
  throw new RangeError(`${name} must be an integer from 0 to ${max}`)
}

/** A detached array looks empty, and would pass for empty input. Its methods throw a `TypeError` that says so. */
export function attached<T extends Units>(array: T): T {
  if (!array.length) array.keys?.()
  return array
}

/** The bytes of `data`. Only a string is copied; `offset` is where it stands in the caller's whole string. */
export function toBytes(data: DataInput, codecName: string, offset = 0): Uint8Array {
  if (data instanceof Uint8Array) return attached(data)
  if (ArrayBuffer.isView(data)) return new Uint8Array(attached(data as Units).buffer, data.byteOffset, data.byteLength)
  if (typeof data !== 'string') {
    if (typeName(data).endsWith('ArrayBuffer')) return new Uint8Array(data)
    throw wrongType('a buffer, a view or a string', data)
  }
  const lone = data.search(LONE_SURROGATE)
  if (lone >= 0) throw malformed(codecName, 'INVALID_CHARACTER', offset + lone, 'lone surrogate')
  if (typeof TextEncoder === 'function') return new TextEncoder().encode(data)
  // The UTF-8 encoder that every engine has. Our own would put the UTF8 codec into every bundle.
  return Uint8Array.from(unescape(encodeURIComponent(data)), (char) => char.charCodeAt(0))
}

export function checkText(text: TextInput): TextInput {
  if (typeof text === 'string') return text
  if (/^Uint(8|16)Array$/.test(typeName(text))) return attached(text)
  throw wrongType('a string, a Uint16Array or a Uint8Array', text)
}
