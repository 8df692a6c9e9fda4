import { writeFileSync } from 'node:fs'
import { defineConfig, type Options } from 'tsup'

const typed = { index: 'src/index.ts', simd: 'src/simd.ts', node: 'src/node.ts', testing: 'src/testing.ts' }
const entry = { ...typed, 'index.node': 'src/index.node.ts' }

// Splitting gives the entry points of one format a single copy of the core.
const common: Options = { target: 'es2022', splitting: true, treeshake: true, removeNodeProtocol: false }

export default defineConfig([
  {
    ...common,
    entry,
    format: 'esm',
    // Classes with protected members match only their own declaration, so both formats share one.
    async onSuccess() {
      for (const name of Object.keys(typed)) writeFileSync(`dist/${name}.d.ts`, `export * from './${name}.cjs'\n`)
    },
  },
  // The bin and the worker are built once, as CommonJS, which starts sooner.
  {
    ...common,
    entry: { ...entry, cli: 'src/cli/main.ts', worker: 'src/node/worker.ts' },
    format: 'cjs',
    dts: { entry: typed },
  },
])
