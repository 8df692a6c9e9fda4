import { backend, installBackend } from './core/basics/backend.js'
import { simdFastPath } from './kernels/simd/fast-path.js'
import { simdModule } from './kernels/simd/module.js'

/**
 * Compiles the WebAssembly SIMD kernels and enables them for every codec. In browsers this is opt-in, because even a
 * feature test violates a Content Security Policy that lacks `'wasm-unsafe-eval'`. Node, Bun and Deno need no call.
 *
 * @returns `false` if WebAssembly is unavailable or blocked. Every codec still works without it.
 */
export function enableSimd(): boolean {
  if (!simdModule()) return false
  if (!backend().simd) installBackend({ ...backend(), simd: simdFastPath })
  return true
}
