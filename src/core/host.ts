import type { Bytes, Units } from './input.js'

/** The portable ways to make arrays and strings. The Node entry swaps in faster ones. */
export const host = {
  /** An array that need not be zeroed. */
  allocate: (size: number): Bytes => new Uint8Array(size),
  /** One flat string from ASCII bytes or UTF-16 code units. */
  makeString: portableString,
}

let decoder: TextDecoder | undefined

function portableString(units: Units, count: number): string {
  if (units.BYTES_PER_ELEMENT === 1 && typeof TextDecoder === 'function') {
    // ASCII is UTF-8, the one label that every decoder knows.
    decoder ??= new TextDecoder()
    return decoder.decode(units.subarray(0, count))
  }
  // Engines limit the number of arguments.
  const pieces: string[] = []
  for (let at = 0; at < count; at += 8192) {
    pieces.push(Reflect.apply(String.fromCharCode, null, units.subarray(at, Math.min(count, at + 8192))))
  }
  return pieces.join('')
}
