import type { Bytes, Units } from './input.js'

/** The portable ways to make arrays and strings. The Node entry swaps in faster ones. */
export const host: {
  /** An array that is not zeroed. */
  allocate?(size: number): Bytes
  /** A string from ASCII bytes or UTF-16 code units. */
  makeString(units: Units, count: number): string
} = { makeString: portableString }

let decoder: TextDecoder | undefined

function portableString(units: Units, count: number): string {
  const used = units.subarray(0, count)
  if (units instanceof Uint8Array && typeof TextDecoder === 'function') {
    // ASCII is UTF-8, the one label that every decoder knows.
    decoder ??= new TextDecoder()
    return decoder.decode(used)
  }
  // Engines limit the number of arguments.
  let text = ''
  for (let at = 0; at < count; at += 8192)
    text += String.fromCharCode.apply(null, used.subarray(at, at + 8192) as never)
  return text
}
