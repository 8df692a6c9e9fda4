import { execFileSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join, posix, resolve } from 'node:path'
import * as lib from 'basefeed'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { version } from '../package.json'
import { newFolder } from './support/folder.js'

/** What each source file imports, types included, by paths within src. */
const imports = new Map(
  readdirSync('src', { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts') && !path.includes('assembly'))
    .map((path) => [
      path,
      ts
        .preProcessFile(readFileSync(`src/${path}`, 'utf8'))
        .importedFiles.filter(({ fileName }) => fileName.endsWith('.js'))
        .map(({ fileName }) => posix.join(posix.dirname(path), fileName).replace(/\.js$/, '.ts')),
    ]),
)

test('no file imports in a circle', () => {
  const left = new Set(imports.keys())
  for (let size = 0; size !== left.size; ) {
    size = left.size
    for (const path of left) if (!imports.get(path).some((other) => left.has(other))) left.delete(path)
  }
  expect(imports.get('core/pump.ts')).toContain('core/errors.ts')
  expect([...left]).toEqual([])
})

test('imports point down the floors', () => {
  const floors = ['core', 'kernels', 'codecs', 'helpers', 'testing', 'node', 'cli']
  const floorOf = (path) => (path.includes('/') ? floors.indexOf(path.split('/')[0]) : floors.length)
  const upward = [...imports].flatMap(([path, others]) => others.filter((other) => floorOf(other) > floorOf(path)))
  expect(upward).toEqual([])
})

test.each(['js', 'cjs'])('the stack of an error names our .ts files and reaches the caller, from .%s', (extension) => {
  const calls = [
    "Base64.Default.decode('a2l3a')",
    "decodeToByteArray('D*', Base32.Crockford.with({ checksum: true }))",
    "decodeToString('a'.repeat(9001), Base64.Default)",
    "decodeInto('a2*', Base64.Default, new Uint8Array(9))",
    "decodeBuffered('a2l3a', Base64.Default, () => {})",
    "Base58Check.decode('3QJmni')",
    "decodePem('-----BEGIN A-----\\na\\n-----END A-----')",
    "decodeValue('*', 'bool', Base16)",
    "decodeSegwit('bc1gmk9yu', 'bc')",
    "Base32.Crockford.newDecoderFeed(() => {}).use((feed) => feed.consume('D'))",
  ]
  const script = `import(${JSON.stringify(resolve(`dist/index.node.${extension}`))}).then((lib) => {
    Object.assign(globalThis, lib)
    console.log(JSON.stringify([${calls.map((call) => `function caller() { try { ${call} } catch (error) { return error.stack } }`)}].map((run) => run())))
  })`
  const stacks = JSON.parse(execFileSync(process.execPath, ['--enable-source-maps', '-e', script]))
  expect(calls.filter((_, i) => !/src[\\/].*\.ts:\d+.*at caller/s.test(stacks[i]))).toEqual([])
})

test('two releases in one program refuse each other, and say why', () => {
  const { root } = newFolder()
  cpSync('dist', root, { recursive: true })
  for (const name of readdirSync(root).filter((file) => file.endsWith('.cjs'))) {
    writeFileSync(join(root, name), readFileSync(join(root, name), 'utf8').replaceAll(`"${version}"`, '"9.9.9"'))
  }
  const other = createRequire(import.meta.url)(join(root, 'index.cjs'))
  class Mixed extends lib.EncoderDecoder {
    createEncoder = () => other.Base16.newEncoderFeed(() => {})
  }
  expect(other.Base16.encode('k')).toBe('6B')
  for (const run of [
    () => lib.encodeToString('k', other.Base16),
    () => lib.Base16.with(other.Base16.config),
    () => new Mixed(lib.Base16.config).encode('k'),
  ]) {
    expect(run).toThrow(/made with this release of basefeed/)
  }
})
