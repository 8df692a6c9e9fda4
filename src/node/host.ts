import { Buffer } from 'node:buffer'
import { host } from '../core/host.js'
import type { Bytes } from '../core/input.js'
import { nativeBase64 } from '../kernels/native-base64.js'
import { narrowing, useSimd } from '../kernels/simd/kernels.js'

type Slice = (this: Uint8Array, start: number, end: number) => string
type Write = (this: Uint8Array, text: string, offset: number, length: number) => number

// What `toString` and `write` call. They take any Uint8Array, which saves making a Buffer for each call.
const { latin1Slice, base64Slice, base64urlSlice } = Buffer.prototype as Record<string, Slice>
const { latin1Write, base64Write, base64urlWrite } = Buffer.prototype as Record<string, Write>

/** Buffer reads only the low byte of a character. V8 answers this at once for a string of one-byte characters. */
const WIDE = /[\u0100-\uffff]/

/** Smaller arrays are cheap already, and V8 keeps the smallest inside its heap. */
const LARGE = 1024

let isInUse = false

/** Switches on what Node, Bun and Deno do faster than portable code. */
export function useNodeHost(): void {
  if (isInUse) return
  isInUse = true
  useSimd()

  const { allocate, makeString } = host
  host.allocate = (size) => {
    if (size < LARGE) return allocate(size)
    const { buffer } = Buffer.allocUnsafeSlow(size)
    return buffer.byteLength === size ? (new Uint8Array(buffer) as Bytes) : allocate(size)
  }
  // Bun and Deno have fast standard methods, and only imitate the ones below.
  if (process.versions.bun || process.versions.deno) return
  if (![latin1Slice, base64Slice, base64urlSlice, latin1Write, base64Write, base64urlWrite].every(Boolean)) return

  host.makeString = (units, count) =>
    units instanceof Uint8Array ? latin1Slice.call(units, 0, count) : makeString(units, count)

  const { write } = narrowing
  narrowing.write = (text, target) =>
    WIDE.test(text) ? write(text, target) : latin1Write.call(target, text, 0, text.length)

  if ('toBase64' in Uint8Array.prototype) return
  nativeBase64.encode = (data, isUrl, isPadded) => {
    const text = (isUrl ? base64urlSlice : base64Slice).call(data, 0, data.length)
    const pads = (3 - (data.length % 3)) % 3
    if (!pads || isUrl !== isPadded) return text
    return isPadded ? text + '=='.slice(-pads) : text.slice(0, -pads)
  }
  nativeBase64.decode = (text, target, isUrl) =>
    WIDE.test(text) ? 0 : (isUrl ? base64urlWrite : base64Write).call(target, text, 0, target.length)
}
