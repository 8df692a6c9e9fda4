import { Buffer } from 'node:buffer'
import { host } from '../core/host.js'
import type { Bytes } from '../core/input.js'
import { nativeBase64, nativeHex } from '../kernels/native.js'
import { narrowing } from '../kernels/simd/input.js'
import { useSimd } from '../kernels/simd/kernels.js'
import { base64Write, decodeBase64, encodeBase64, latin1Slice, latin1Write, WIDE } from './buffer-base64.js'

let isInUse = false

/** Switches on what Node, Bun and Deno do faster than portable code. */
export function useNodeHost(): void {
  if (isInUse) return
  isInUse = true
  useSimd()

  // On Bun the portable ways are the fast ones.
  if (process.versions.bun) return
  // In Node, the standard hexadecimal methods are several times slower than SIMD.
  nativeHex.encode = nativeHex.decode = undefined
  host.allocate = (size) => {
    const { buffer } = Buffer.allocUnsafeSlow(size)
    return (buffer.byteLength === size ? new Uint8Array(buffer) : new Uint8Array(size)) as Bytes
  }
  // Deno only imitates the methods below.
  if (process.versions.deno || !base64Write) return

  host.makeString = (units, count) =>
    units instanceof Uint8Array
      ? latin1Slice.call(units, 0, count)
      : Buffer.from(units.buffer, units.byteOffset, count * 2).toString('utf16le')

  // Looking for a wide character costs more than it saves on a short text.
  const { write } = narrowing
  narrowing.write = (text, target) =>
    text.length < 256 || WIDE.test(text) ? write(text, target) : latin1Write.call(target, text, 0, text.length)

  if (!('fromBase64' in Uint8Array)) Object.assign(nativeBase64, { encode: encodeBase64, decode: decodeBase64 })
}
