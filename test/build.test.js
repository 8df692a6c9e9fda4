import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { gzipSync } from 'node:zlib'
import { buildSync } from 'esbuild'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { HELP } from '../src/cli/help.ts'
import { BUNDLER_NAMES, bundleOf } from './support/bundlers.js'

const ENTRIES = ['index', 'simd', 'node', 'testing']

function browserBundle(contents) {
  const options = { bundle: true, minify: true, format: 'esm', platform: 'browser', write: false, logLevel: 'error' }
  return buildSync({ stdin: { contents, resolveDir: '.' }, ...options }).outputFiles[0].text
}

test.each(BUNDLER_NAMES)('a Base64 bundle from %s keeps its size, and holds nothing else', async (bundler) => {
  const bundle = await bundleOf(bundler, 'Base64, encodeToString, decodeToByteArray')
  expect(gzipSync(bundle).length).toBeLessThanOrEqual(12.5 * 1024)
  expect(bundle).toContain('UrlSafeNoPad')
  expect(bundle).not.toMatch(/Base(2|8|10|32|36|46|58|62|85|91)|NotBase64|Crockford|UTF8|Stream|WebAssembly/)
  expect(bundle).not.toMatch(/toHex|BigInt|bech32|PGP|SSH2|charset/)
})

test.each(BUNDLER_NAMES)('a Base58 bundle from %s has no SHA-256, which only Base58Check needs', async (bundler) => {
  // The first of its round constants.
  const sha256 = /1116352408|0x428a2f98/
  expect(await bundleOf(bundler, 'Base58')).not.toMatch(sha256)
  expect(await bundleOf(bundler, 'Base58Check')).toMatch(sha256)
})

test.each(["export * from 'basefeed'", "module.exports = require('basefeed')"])(
  '%s knows nothing of Node or WebAssembly',
  (contents) => {
    expect(browserBundle(contents)).not.toMatch(/\bBuffer\b|node:|WebAssembly/)
  },
)

test('a codec from one build works with a helper from the other', async () => {
  const [esm, cjs] = [await import('../dist/index.node.js'), createRequire(import.meta.url)('basefeed')]
  expect(esm.Base64).not.toBe(cjs.Base64)
  for (const [ours, theirs] of [
    [esm, cjs],
    [cjs, esm],
  ]) {
    const codec = theirs.Base32.Hex.with(ours.Base32.Default.config)
    expect(ours.decodeToString(ours.encodeToString('kiwi'.repeat(9000), codec), codec)).toBe('kiwi'.repeat(9000))
    expect([ours.decodeToByteArrayOrNull('*', codec), ours.canDecode('*', codec)]).toEqual([null, false])
    expect(ours.decodeBuffered('NNUXO2I', codec, () => {})).toBe(4)
  }
})

// After a change that is meant, and breaks no one: npx vitest run test/build -u
test('the public API is the one in test/api', async () => {
  const printer = ts.createPrinter({ removeComments: true })
  const files = readdirSync('dist').filter((name) => name.endsWith('.d.cts'))
  const declarations = files.map((name) => {
    const source = ts.createSourceFile(name, readFileSync(`dist/${name}`, 'utf8'), ts.ScriptTarget.Latest)
    return `// ${name}\n${printer.printFile(source)}`
  })
  expect(declarations.join()).not.toMatch(/\bany\b/)
  await expect(declarations.join('\n')).toMatchFileSnapshot('api/declarations.txt')
  await expect(HELP.match(/(?<= )--?[\w-]+/g).join('\n')).toMatchFileSnapshot('api/flags.txt')
})

test('every export has a doc comment', () => {
  const program = ts.createProgram(
    ENTRIES.map((name) => `dist/${name}.d.cts`),
    { module: ts.ModuleKind.Node16, types: [] },
  )
  const checker = program.getTypeChecker()
  const exports = ENTRIES.flatMap((name) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(`dist/${name}.d.cts`))),
  )
  const isBare = (symbol) => checker.getAliasedSymbol(symbol).getDocumentationComment(checker).length === 0
  expect(exports.length).toBeGreaterThan(50)
  expect(exports.filter(isBare).map(({ name }) => name)).toEqual([])
})
