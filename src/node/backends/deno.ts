import type { Backend } from '../../core/basics/backend.js'
import { uninitializedArrays } from './buffer.js'
import { serverBackend } from './server.js'

/** Deno's standard hexadecimal is several times slower than SIMD, and its `Buffer` is slower than the web's methods. */
export function denoBackend(): Backend {
  const server = serverBackend()
  return { ...server, allocate: uninitializedArrays() ?? server.allocate, usesStandardHex: false }
}
