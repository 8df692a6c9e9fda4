// The build and the tests run this. Its output is not committed, so it cannot get out of date.
import { readdirSync, statSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const FLAGS = '-O3 --enable simd --runtime stub --noAssert --initialMemory 2 --maximumMemory 2 --outFile kernels.wasm'
const ASSEMBLY = new URL('assembly/', import.meta.url)
const RESULT = new URL('binary.generated.ts', import.meta.url)

function changedAt(file: URL | string): number {
  return statSync(new URL(file, ASSEMBLY), { throwIfNoEntry: false })?.mtimeMs ?? 0
}

/** Compiles assembly/ into a module that the library embeds, unless that is up to date. */
export default async function compileSimd(): Promise<void> {
  if ([import.meta.url, ...readdirSync(ASSEMBLY)].every((source) => changedAt(source) < changedAt(RESULT))) return
  const { default: asc } = await import('assemblyscript/asc')
  const { error } = await asc.main(['index.ts', '--baseDir', fileURLToPath(ASSEMBLY), ...FLAGS.split(' ')], {
    stderr: process.stderr,
    writeFile: (_name, binary) =>
      writeFileSync(RESULT, `export function binary(): BufferSource {\n  return new Uint8Array([${binary}])\n}\n`),
  })
  if (error) throw error
}
