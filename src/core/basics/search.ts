import { backend } from './backend.js'
import { isByteArray, type TextInput } from './input.js'

export function indexOfCode(text: TextInput, code: number, start = 0): number {
  if (typeof text === 'string') return text.indexOf(String.fromCharCode(code), start)
  const { findByte } = backend()
  const from = findByte && isByteArray(text) ? findByte(text, code, start) : start
  // Call the method of `Uint8Array`, because Buffer's own `indexOf` returns wrong results past 2 GiB.
  return from < 0 ? -1 : Uint8Array.prototype.indexOf.call(text, code, from)
}
