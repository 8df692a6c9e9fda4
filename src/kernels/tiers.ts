import type { Cursor, Kernel } from '../core/kernel.js'
import { withLines } from '../core/lines.js'
import type { Scheme } from './scheme.js'

export type SchemeKernel = (scheme: Scheme, cursor: Cursor) => void

/** The WebAssembly kernels, once an entry point has switched them on. */
export const simd: { encode?: SchemeKernel; decode?: SchemeKernel } = {}

/** Below this many units, leaving JavaScript costs more than it saves. */
export const BULK = 128

export function isBulk(cursor: Cursor): boolean {
  return cursor.end - cursor.at >= BULK && cursor.limit - cursor.written >= BULK
}

/** Each tier takes what it can, fastest first, and JavaScript takes the rest. */
export function encoderTiers(scheme: Scheme, plain: SchemeKernel): Kernel {
  const lined = withLines((cursor) => plain(scheme, cursor))
  return (cursor) => {
    if (isBulk(cursor)) simd.encode?.(scheme, cursor)
    lined(cursor)
  }
}

export function decoderTiers(scheme: Scheme, plain: SchemeKernel, native?: SchemeKernel): Kernel {
  return (cursor) => {
    if (isBulk(cursor)) native?.(scheme, cursor)
    if (isBulk(cursor)) simd.decode?.(scheme, cursor)
    plain(scheme, cursor)
  }
}
