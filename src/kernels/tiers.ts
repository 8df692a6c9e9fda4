import type { Bytes, TextInput } from '../core/input.js'
import type { Cursor } from '../core/kernel.js'
import { inLines } from '../core/lines.js'
import type { Scheme } from './scheme.js'

export type SchemeKernel = (scheme: Scheme, cursor: Cursor) => void

/** The WebAssembly kernels, once an entry point has switched them on. */
export const simd: {
  encode?: SchemeKernel
  decode?: SchemeKernel
  /** For a short message of a bit-packing format. */
  encodeMessage?(scheme: Scheme, data: Uint8Array, wipes: boolean): string | undefined
  decodeMessage?(scheme: Scheme, text: TextInput, wipes: boolean): Bytes | undefined
} = {}

/** Each tier takes what it can, fastest first, and `plain` JavaScript takes the rest. */
export function encodeInTiers(scheme: Scheme, cursor: Cursor, plain: SchemeKernel): void {
  simd.encode?.(scheme, cursor)
  if (cursor.lines) inLines(cursor.lines, cursor, plain.bind(null, scheme))
  else plain(scheme, cursor)
}

export function decodeInTiers(scheme: Scheme, cursor: Cursor, plain: SchemeKernel, native?: SchemeKernel): void {
  if (cursor.end - cursor.at > 128 && !cursor.isIrregular) native?.(scheme, cursor)
  simd.decode?.(scheme, cursor)
  plain(scheme, cursor)
}
