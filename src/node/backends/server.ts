import type { Backend } from '../../core/backend.js'
import { portableBackend } from '../../core/portable-backend.js'
import { SIMD } from '../../kernels/simd/tier.js'

/** For Bun, where the portable ways are the fast ones, and for any engine that only imitates Node. */
export function serverBackend(): Backend {
  return { ...portableBackend(), simd: SIMD }
}
