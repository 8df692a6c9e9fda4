// Compiles assembly/ into a module that the bundle embeds. The result is not committed, so it cannot go stale.
import { writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import asc from 'assemblyscript/asc'

const flags = '-O3 --enable simd --runtime stub --noAssert --initialMemory 2 --maximumMemory 2 --outFile kernels.wasm'
let binary
const { error } = await asc.main(
  ['assembly/index.ts', '--baseDir', fileURLToPath(new URL('.', import.meta.url)), ...flags.split(' ')],
  { stderr: process.stderr, writeFile: (_name, contents) => (binary = contents) },
)
if (error) throw error
writeFileSync(
  new URL('binary.generated.ts', import.meta.url),
  `export function binary(): BufferSource {\n  return new Uint8Array([${binary.join(',')}])\n}\n`,
)
