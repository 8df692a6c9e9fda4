import { rmSync } from 'node:fs'
import { relative, sep } from 'node:path'
import json from '@rollup/plugin-json'
import { dts } from 'rollup-plugin-dts'
import esbuild from 'rollup-plugin-esbuild'

const typed = { index: 'src/index.ts', simd: 'src/simd.ts', node: 'src/node.ts', testing: 'src/testing.ts' }
const entries = { ...typed, 'index.node': 'src/index.node.ts' }
// The bin and the worker are built once, as CommonJS, which starts sooner.
const programs = { cli: 'src/cli/main.ts', worker: 'src/node/worker.ts' }

const external = /^node:/

// Node loads few files sooner, but webpack drops only whole files. So what an application may not need gets a file of its
// own, by the first pattern that fits. The entry points of one format share these, and so have one copy of the core.
const SERVER_CHUNKS = { server: /^node\/backends\//, files: /^node\/(?!worker\.ts)/ }
const ESM_CHUNKS = {
  ...SERVER_CHUNKS,
  webassembly: /^kernels\/simd\//,
  'base58-check': /\/(base58-check|sha256)\.ts/,
  numbers: /\/numbers\//,
  'per-byte': /^(codecs|kernels)\/(base16|native-hex|prefix|separators)\.ts/,
  'radix-groups': /\/(radix|radix-groups|base85)\.ts/,
  pairs: /\/(pairs|bit-pairs|base91)\.ts/,
  'bit-codecs': /\/(bit-codecs|crockford)\.ts/,
  utf8: /\/utf8\.ts/,
  pasted: /^helpers\/(armor\/|data-url\/|framing-layer|pem)/,
  helpers: /^helpers\//,
  core: /^(core|kernels|codecs)\/|package\.json/,
}
const CJS_CHUNKS = {
  ...SERVER_CHUNKS,
  webassembly: ESM_CHUNKS.webassembly,
  core: /^(core|kernels|codecs|helpers)\/|package\.json/,
}

function chunkOf(id, chunks) {
  const path = relative('src', id).replaceAll(sep, '/')
  return /^(cli|testing)\//.test(path) ? undefined : Object.keys(chunks).find((name) => chunks[name].test(path))
}

function code(input, format, extension, chunks) {
  return {
    input,
    external,
    plugins: [json({ preferConst: true }), esbuild({ target: 'es2022' })],
    output: {
      dir: 'dist',
      format,
      entryFileNames: `[name].${extension}`,
      chunkFileNames: `shared-[name].${extension}`,
      manualChunks: (id) => chunkOf(id, chunks),
      dynamicImportInCjs: false,
      minifyInternalExports: false,
      hoistTransitiveImports: false,
      generatedCode: 'es2015',
      sourcemap: true,
    },
    onwarn(warning) {
      throw new Error(warning.message)
    },
  }
}

/** Classes with protected members match only their own declaration, so both formats share one. */
const sharedDeclarations = {
  name: 'shared-declarations',
  generateBundle() {
    for (const name of Object.keys(typed)) {
      this.emitFile({ type: 'asset', fileName: `${name}.d.ts`, source: `export * from './${name}.cjs'\n` })
    }
  },
}

const declarations = {
  input: typed,
  external,
  plugins: [dts(), sharedDeclarations],
  output: { dir: 'dist', entryFileNames: '[name].d.cts', chunkFileNames: '[name].d.cts', minifyInternalExports: false },
}

rmSync('dist', { recursive: true, force: true })

export default [
  code(entries, 'es', 'js', ESM_CHUNKS),
  code({ ...entries, ...programs }, 'cjs', 'cjs', CJS_CHUNKS),
  declarations,
]
