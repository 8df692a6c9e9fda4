import { useSimd } from './kernels/simd/kernels.js'
import { simdModule } from './kernels/simd/module.js'

/**
 * Compiles the WebAssembly SIMD kernels and switches them on for every codec. Browsers have to ask, because even a
 * probe trips a Content Security Policy that lacks `'wasm-unsafe-eval'`. Node, Bun and Deno need no call.
 *
 * @returns false where WebAssembly is missing or refused. Everything still works then.
 */
export function enableSimd(): boolean {
  if (!simdModule()) return false
  useSimd()
  return true
}
