import { backend, installBackend } from './core/basics/backend.js'
import { simdFastPath } from './kernels/simd/fast-path.js'
import { simdModule } from './kernels/simd/module.js'

/**
 * Compiles the WebAssembly SIMD kernels and switches them on for every codec. Browsers have to ask, because even a
 * probe trips a Content Security Policy that lacks `'wasm-unsafe-eval'`. Node, Bun and Deno need no call.
 *
 * @returns false where WebAssembly is missing or refused. Everything still works then.
 */
export function enableSimd(): boolean {
  if (!simdModule()) return false
  if (!backend().simd) installBackend({ ...backend(), simd: simdFastPath })
  return true
}
