import { nativeMethod } from './feature-detection.js'
import type { Bytes, UnitArray } from './input.js'
import { matches } from './regexp.js'
import { reusableDecoder } from './text-decoder.js'

const LONE_SURROGATE = /[\ud800-\udfff]/u

/** Engines limit the number of arguments. */
const MAX_ARGUMENT_COUNT = 8192

/** Up to this length, a call of `TextDecoder` costs more than it saves. */
const MAX_LENGTH_WITHOUT_DECODER = 96

function fromCharCodes(units: UnitArray, count: number): string {
  let text = ''
  for (let at = 0; at < count; at += MAX_ARGUMENT_COUNT) {
    // Engines spread a plain array much faster than a typed one.
    const codes = new Array<number>(Math.min(count - at, MAX_ARGUMENT_COUNT))
    for (let i = 0; i < codes.length; i++) codes[i] = units[at + i]
    text += String.fromCharCode.apply(null, codes)
  }
  return text
}

/** The backend of browsers, and of any engine that we do not know. It needs nothing but the language. */
export function portableBackend() {
  // ASCII is UTF-8, the one label that every decoder knows.
  const decode = typeof TextDecoder === 'function' ? reusableDecoder(() => new TextDecoder()) : undefined
  const encoder = typeof TextEncoder === 'function' ? new TextEncoder() : undefined
  const writeUtf8 =
    encoder?.encodeInto && ((text: string, target: Uint8Array) => encoder.encodeInto(text, target).written)
  const isWellFormed = nativeMethod<(this: string) => boolean>(String.prototype, 'isWellFormed')
  return {
    allocate: (size: number): Bytes => new Uint8Array(size),
    // V8 keeps so short an array on its heap.
    smallArraySize: 64,
    makeString: (units: UnitArray, count: number): string =>
      decode && count > MAX_LENGTH_WITHOUT_DECODER && units.BYTES_PER_ELEMENT === 1
        ? decode(units.subarray(0, count))
        : fromCharCodes(units, count),
    isWellFormed: (text: string): boolean => isWellFormed?.call(text) ?? !matches(LONE_SURROGATE, text),
    writeUtf8,
    writeAscii: writeUtf8,
    usesStandardBase64: true,
    usesStandardHex: true,
  }
}
