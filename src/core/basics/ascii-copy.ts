import { backend } from './backend.js'
import { MAX_BYTE } from './characters.js'
import { codeAt, isByteArray, type TextInput } from './input.js'

/**
 * Copies `count` units of text into `target`, a byte each, for a kernel that reads only bytes. A character beyond ASCII
 * becomes a byte beyond ASCII, behind which anything may stand. Returns the count of bytes written, which may be more.
 */
export function copyAsAscii(text: TextInput, start: number, count: number, target: Uint8Array): number {
  const { writeAscii } = backend()
  const isWhole = count === text.length
  if (typeof text === 'string' && writeAscii)
    return writeAscii(isWhole ? text : text.slice(start, start + count), target)
  if (isByteArray(text)) target.set(isWhole ? text : text.subarray(start, start + count))
  else for (let i = 0; i < count; i++) target[i] = Math.min(codeAt(text, start + i), MAX_BYTE)
  return count
}
