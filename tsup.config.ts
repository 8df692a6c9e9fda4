import { writeFileSync } from 'node:fs'
import { defineConfig, type Options } from 'tsup'

const typed = { index: 'src/index.ts', simd: 'src/simd.ts', node: 'src/node.ts', testing: 'src/testing.ts' }
const entry = { ...typed, 'index.node': 'src/index.node.ts' }

// No minifier dares to shorten a property name, and these cost a browser bundle some 300 bytes. None may be a name that
// users or engines see. The list, not the build, decides the short names, so that the two formats can work together.
// A change to it calls for a new ENGINE number in src/core/engine.ts.
const internal = `
  at end out encodeMessage decodeMessage source target limit lines wipes isIrregular column width separator advance
  capacity pass kernel wholeKernel onUnit spill unit lastAt group inGroup hint pads step finish isPlain put hasMore
  load settle scheme aliases geometry family groupBytes groupChars isReversed isStateful padding radix digits natives
  bits count endGroup hasRfcAlphabet idle isWide newPump sizeOf fellShort encoding decoding allocate makeString
  newEncoder newDecoder
`
  .trim()
  .split(/\s+/)
const letters = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ'

const common: Options = {
  target: 'es2022',
  // This gives the entry points of one format a single copy of the core.
  splitting: true,
  treeshake: true,
  removeNodeProtocol: false,
  esbuildOptions(options) {
    options.mangleProps = new RegExp(`^(${internal.join('|')})$`)
    options.mangleCache = Object.fromEntries(internal.map((name, i) => [name, letters[i] ?? `$${i}`]))
  },
}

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
