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

/** Entries that share chunks. With `treeshake`, Rollup writes the CommonJS exports, as simple assignments. */
const chunked: Options = {
  ...common,
  splitting: true,
  treeshake: true,
  esbuildOptions(options) {
    options.chunkNames = 'shared-[hash]'
  },
}

/** For bundlers: one file per module, because webpack only removes whole files. */
function modules(): Options {
  const isLibrary = (path: string): boolean => !/^cli\/|\/assembly\/|(^|\/)(compile|worker|standalone)\.ts$/.test(path)
  const paths = readdirSync('src', { recursive: true, encoding: 'utf8' }).map((path) => path.replaceAll('\\', '/'))
  // The `servers` build writes index.node.js and node.js, so these two entries need other names here.
  const nameOf = (path: string): string => path.replace(/^(index\.node|node)\.ts$/, '$1.module').replace(/\.ts$/, '')
  const sources = paths.filter((path) => path.endsWith('.ts') && isLibrary(path))
  const entry = Object.fromEntries(sources.map((path) => [nameOf(path), `src/${path}`]))
  return { ...common, entry, format: 'esm', bundle: false }
}

/** For servers, which start faster with fewer files. Injecting the main entry makes all entries share one chunk. */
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
}

/** One CommonJS build serves every runtime. It includes the CLI and the worker because CommonJS starts faster. */
const commonJs: Options = {
  ...chunked,
  entry: { ...PUBLIC, 'index.node': 'src/index.node.ts', cli: 'src/cli/main.ts', worker: 'src/node/worker.ts' },
  format: 'cjs',
  dts: { entry: Object.fromEntries(Object.entries(PUBLIC).map(([name, path]) => [`types/${name}`, path])) },
  esbuildPlugins: [
    {
      name: 'external-builtins',
      setup: (build) =>
        build.onResolve({ filter: /\/builtins\.js$/ }, () => ({ path: './builtins.cjs', external: true })),
    },
  ],
}

/**
 * Jest rejects `import()` in CommonJS, so esbuild compiles it to `require()` here. This module is built separately
 * because, in a chunked build, esbuild would call `require` through a wrapper that bundlers cannot analyze.
 */
const commonJsBuiltins: Options = {
  ...common,
  entry: { builtins: 'src/node/builtins.ts' },
  format: 'cjs',
  esbuildOptions(options) {
    options.supported = { 'dynamic-import': false }
  },
}

/** For a page with no bundler. */
const standalone: Options = { ...common, entry: { 'basefeed.min': 'src/standalone.ts' }, format: 'esm', minify: true }

/** A class with protected members is only compatible with its own declaration, so ESM and CommonJS share one. */
function writeDeclarationStubs(): void {
  for (const name of Object.keys(PUBLIC)) {
    const from = `from './types/${name}.cjs'\n`
    // The declaration bundler turns a type-only export of a class into a value export.
    const typeOnlyExports = name === 'index' ? `export type { BaseConfig, DecoderFeed, EncoderFeed } ${from}` : ''
    for (const extension of ['d.ts', 'd.cts'])
      writeFileSync(`dist/${name}.${extension}`, `export * ${from}${typeOnlyExports}`)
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
  // The builds run in parallel, so none of them can use the `clean` option.
  rmSync('dist', { recursive: true, force: true })
  mkdirSync('dist')
  writeDeclarationStubs()
  writeSubpathStubs()
  return [modules(), servers, commonJs, commonJsBuiltins, standalone]
})
