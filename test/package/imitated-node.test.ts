import { createRequire } from 'node:module'
import { runInThisContext } from 'node:vm'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { newFolder } from '../support/folder.ts'
import { runScript } from '../support/script.ts'

const require = createRequire(import.meta.url)
const IMITATED = ['node:buffer', 'node:path', 'node:stream', 'node:url', 'node:util']

test.each([
  "export * from 'basefeed'; export * from 'basefeed/node'",
  "module.exports = { ...require('basefeed'), ...require('basefeed/node') }",
])('streams work without node:fs and node:worker_threads: %s', async (contents) => {
  const options = { bundle: true, platform: 'node', format: 'cjs', write: false, logLevel: 'error' }
  const [{ text }] = buildSync({ stdin: { contents, resolveDir: '.' }, ...options }).outputFiles
  const module = { exports: {} }
  runInThisContext(`(module, require) => {${text}}`)(module, (name) => {
    if (!IMITATED.includes(name)) throw new Error(`No such module "${name}"`)
    return require(name)
  })
  const { Base64, createEncodeStream } = module.exports
  expect((await createEncodeStream(Base64.Default).end('kiwi').toArray()).join('')).toBe('a2l3aQ==')
})

test('files and threads work without process.getBuiltinModule', () => {
  const { root } = newFolder({ file: Buffer.alloc(3 << 20) })
  const script = `delete process.getBuiltinModule
    let workers = 0
    process.on('worker', () => workers++)
    return [await encodeFile('file', 'file', Base64.Default, { threads: 2 }), workers]`
  expect(runScript(script, root)).toEqual([4 << 20, 1])
})
