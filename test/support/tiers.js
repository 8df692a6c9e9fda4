import { Buffer } from 'node:buffer'
import { vi } from 'vitest'

export const TIERS = ['JavaScript', 'SIMD', 'Node']

/** A copy of the library of its own, on one tier of kernels, with counts of what has run. */
export async function loadTier(tier) {
  vi.resetModules()
  const calls = { steps: 0, simd: 0, native: 0 }
  const counted = (name, method) =>
    function (...args) {
      calls[name]++
      return method.apply(this, args)
    }
  const natives = ['base64Write', 'base64urlWrite'].map((name) => [name, Buffer.prototype[name]])
  for (const [name, method] of natives) Buffer.prototype[name] = counted('native', method)
  const lib = await (tier === 'Node' ? import('../../src/index.node.ts') : import('../../src/index.ts'))
  for (const [name, method] of natives) Buffer.prototype[name] = method

  const { Reader } = await import('../../src/core/reader.ts')
  const { Writer } = await import('../../src/core/writer.ts')
  for (const { prototype } of [Reader, Writer]) prototype.step = counted('steps', prototype.step)

  const { simdModule } = await import('../../src/kernels/simd/module.ts')
  const { borrow, giveBack } = await import('../../src/core/scratch.ts')
  const module = simdModule()
  for (const name of ['encode', 'decode', 'encodeWhole', 'decodeWhole']) module[name] = counted('simd', module[name])
  if (tier === 'SIMD') (await import('../../src/simd.ts')).enableSimd()
  // Enough input to have the kernels compiled.
  lib.Base32.Default.encode(new Uint8Array(1 << 16))

  return {
    lib,
    count(run) {
      Object.assign(calls, { steps: 0, simd: 0, native: 0 })
      run()
      return { ...calls }
    },
    /** The kept array, and all of the WebAssembly memory but its tables. */
    scratch() {
      const kept = borrow(0)
      giveBack(kept, 0)
      return [kept, module.queue, new Uint8Array(module.input.buffer, module.input.byteOffset - 16)]
    },
  }
}
