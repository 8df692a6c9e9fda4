import { type TextInput, unitAt } from '../../core/input.js'

let encoder: TextEncoder | undefined

/** The Node entry swaps in a faster one. */
export const narrowing = {
  /**
   * Writes one byte for each character, up to and including the first that is not ASCII, whose byte must not be
   * ASCII either. Returns the count of bytes written.
   */
  write(text: string, target: Uint8Array): number {
    if (typeof TextEncoder !== 'function') return writeUnits(text, 0, text.length, target)
    encoder ??= new TextEncoder()
    return encoder.encodeInto(text, target).written
  },
}

function writeUnits(text: TextInput, start: number, count: number, target: Uint8Array): number {
  for (let i = 0; i < count; i++) target[i] = Math.min(unitAt(text, start + i), 0xff)
  return count
}

/** Copies `count` units into the module's input, one byte each, and returns the count of bytes. */
export function writeInput(source: TextInput, start: number, count: number, input: Uint8Array): number {
  if (typeof source === 'string') return narrowing.write(source.slice(start, start + count), input)
  if (source.BYTES_PER_ELEMENT > 1) return writeUnits(source, start, count, input)
  input.set(count === source.length ? source : source.subarray(start, start + count))
  return count
}
