import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { defineConfig, type Options } from 'tsup'
import compileSimd from './src/kernels/simd/compile.js'

/** The entries that package.json exports. */
const PUBLIC = {
  index: 'src/index.ts',
  simd: 'src/simd.ts',
  node: 'src/node.ts',
  testing: 'src/testing.ts',
  lite: 'src/lite.ts',
}

const common: Options = { target: 'es2022', platform: 'neutral', external: [/^node:/], removeNodeProtocol: false }

/** esbuild declares each constant with `var`, which V8 then reads again at every use, in the tightest loops too. */
const keepConstants = {
  name: 'keep-constants',
  renderChunk: (code: string) => ({ code: code.replace(/^var (?=[A-Z][A-Z\d_]+ = )/gm, 'const ') }),
}

/** Entries that share their core. `treeshake` also has the bindings between chunks written plainly. */
const chunked: Options = {
  ...common,
  splitting: true,
  treeshake: true,
  esbuildOptions(options) {
    options.chunkNames = 'shared-[hash]'
  },
}

/** For bundlers: a file for each module, because webpack drops only whole files. */
function modules(): Options {
  const isLibrary = (path: string): boolean => !/^cli\/|\/assembly\/|(^|\/)(compile|worker|standalone)\.ts$/.test(path)
  const paths = readdirSync('src', { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll('\\', '/'))
  // The plain names of the two entries for servers belong to the build below.
  const nameOf = (path: string): string => path.replace(/^(index\.node|node)\.ts$/, '$1.module').replace(/\.ts$/, '')
  const sources = paths.filter((path) => path.endsWith('.ts') && isLibrary(path))
  const entry = Object.fromEntries(sources.map((path) => [nameOf(path), `src/${path}`]))
  return { ...common, entry, format: 'esm', bundle: false }
}

/** For servers, which load few files sooner. With the main entry injected into each, they all share one chunk. */
const servers: Options = {
  ...chunked,
  entry: {
    'index.node': 'src/index.node.ts',
    'simd.node': PUBLIC.simd,
    'testing.node': PUBLIC.testing,
    node: PUBLIC.node,
  },
  format: 'esm',
  inject: ['src/index.node.ts'],
  plugins: [keepConstants],
}

/** One build serves every host. The bin and the worker are here because CommonJS starts sooner. */
const commonJs: Options = {
  ...chunked,
  entry: { ...PUBLIC, 'index.node': 'src/index.node.ts', cli: 'src/cli/main.ts', worker: 'src/node/worker.ts' },
  format: 'cjs',
  dts: { entry: Object.fromEntries(Object.entries(PUBLIC).map(([name, path]) => [`types/${name}`, path])) },
  plugins: [
    keepConstants,
    // Jest refuses `import()`, which only ever loads one of Node's own modules.
    { name: 'require-builtins', renderChunk: (code) => ({ code: code.replaceAll('import("', 'require("') }) },
  ],
}

/** For a page with no bundler. */
const standalone: Options = { ...common, entry: { 'basefeed.min': 'src/standalone.ts' }, format: 'esm', minify: true }

/** Classes with protected members match only their own declaration, so both formats point at one. */
function writeDeclarationStubs(): void {
  for (const name of Object.keys(PUBLIC)) {
    const from = `from './types/${name}.cjs'\n`
    // The bundler of declarations forgets that a class was exported as a type alone.
    const typesAlone = name === 'index' ? `export type { BaseConfig, DecoderFeed, EncoderFeed } ${from}` : ''
    for (const extension of ['d.ts', 'd.cts'])
      writeFileSync(`dist/${name}.${extension}`, `export * ${from}${typesAlone}`)
  }
}

/** Resolvers that ignore `exports`, such as Metro before 0.82 and Parcel, look for `basefeed/lite` as a folder. */
function writeSubpathStubs(): void {
  for (const name of Object.keys(PUBLIC).filter((name) => name !== 'index')) {
    const path = `../dist/${name}`
    // The same fields as in package.json, so that a subpath shares its core with the main entry.
    const stub = {
      main: `${path}.cjs`,
      module: `${path}${name === 'node' ? '.module' : ''}.js`,
      types: `${path}.d.cts`,
    }
    mkdirSync(name, { recursive: true })
    writeFileSync(`${name}/package.json`, `${JSON.stringify(stub, null, 2)}\n`)
  }
}

export default defineConfig(async () => {
  await compileSimd()
  // The builds run side by side, so none of them can clean.
  rmSync('dist', { recursive: true, force: true })
  mkdirSync('dist')
  writeDeclarationStubs()
  writeSubpathStubs()
  return [modules(), servers, commonJs, standalone]
})
