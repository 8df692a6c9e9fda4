import type { Backend } from '../../core/basics/backend.js'
import { portableBackend } from '../../core/basics/portable-backend.js'
import { simdFastPath } from '../../kernels/simd/fast-path.js'

/** The backend for runtimes that emulate Node, and the base of the backends for Node, Bun and Deno. */
export function serverBackend(): Backend {
  return { ...portableBackend(), simd: simdFastPath }
}
