/** A `Uint8Array` over a plain `ArrayBuffer`, spelled so that TypeScript before 5.7 reads it too. */
export type Bytes = ReturnType<typeof Uint8Array.of>

/** A `Uint16Array` over a plain `ArrayBuffer`. */
export type CodeUnits = ReturnType<typeof Uint16Array.of>

/** What can be encoded: a buffer, any view on one, or a string, which is taken as UTF-8. */
export type DataInput = ArrayBufferLike | ArrayBufferView | string

/** What can be decoded: a string, UTF-16 code units, or ASCII bytes. */
export type TextInput = string | Uint16Array | Uint8Array

export type Units = Uint8Array | Uint16Array

/** `index` must be in range. After one that is not, V8 gives up inlining the read, for every caller. */
export function unitAt(text: TextInput, index: number): number {
  return typeof text === 'string' ? text.charCodeAt(index) : text[index]
}

export function sliceText(text: TextInput, start: number, end?: number): TextInput {
  return typeof text === 'string' ? text.slice(start, end) : text.subarray(start, end)
}

/** Whether `part` stands at `index`. It makes no string of an array, since a string could not be wiped. */
export function standsAt(text: TextInput, index: number, part: string): boolean {
  if (index < 0 || index + part.length > text.length) return false
  for (let i = 0; i < part.length; i++) if (unitAt(text, index + i) !== part.charCodeAt(i)) return false
  return true
}

/** Unlike `instanceof`, this holds for values from another realm. */
export function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1)
}

export function isByteArray(value: unknown): value is Uint8Array {
  return value instanceof Uint8Array || (typeof value === 'object' && typeName(value) === 'Uint8Array')
}

export function wrongType(expected: string, value: unknown): TypeError {
  return new TypeError(`Expected ${expected}, received ${typeof value === 'object' ? typeName(value) : typeof value}`)
}

export function checkCount(name: string, value: unknown, max: number = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= max) return value
  throw new RangeError(`${name} must be an integer from 0 to ${max}`)
}

/** A detached array looks empty, and would pass for empty input. Its methods throw a `TypeError` that says so. */
export function attached<T extends Units>(array: T): T {
  if (array.length === 0) array.keys()
  return array
}

export function checkText(text: TextInput): TextInput {
  if (typeof text === 'string') return text
  if (isByteArray(text) || typeName(text) === 'Uint16Array') return attached(text)
  throw wrongType('a string, a Uint16Array or a Uint8Array', text)
}
