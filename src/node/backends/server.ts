import type { Backend } from '../../core/basics/backend.js'
import { portableBackend } from '../../core/basics/portable-backend.js'
import { simdFastPath } from '../../kernels/simd/fast-path.js'

/** For an engine that only imitates Node, and the start of the others' backends. */
export function serverBackend(): Backend {
  return { ...portableBackend(), simd: simdFastPath }
}
