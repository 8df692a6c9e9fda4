// A quick check of each public entry and of the CLI, from the source. test/package and test/cli test the build in depth.
import { spawnSync } from 'node:child_process'
import { Base32, Base64 } from 'basefeed'
import { base64 } from 'basefeed/lite'
import { createEncodeStream, decodeFile } from 'basefeed/node'
import { enableSimd } from 'basefeed/simd'
import { verifyCodec } from 'basefeed/testing'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { ascii } from './support/common.js'
import { newFolder } from './support/folder.ts'
import { letters } from './support/letters.js'

test.each([
  ['basefeed', Base64.Default],
  ['basefeed/lite', base64],
])('%s encodes and decodes', (_, codec) => {
  expect(codec.encode(ascii('kiwi'))).toBe('a2l3aQ==')
  expect(codec.decode('a2l3aQ==')).toEqual(ascii('kiwi'))
})

test('basefeed/simd compiles its kernels', () => {
  expect(enableSimd()).toBe(true)
  expect(Base32.Default.encode(new Uint8Array(5000))).toBe('A'.repeat(8000))
})

test('basefeed/node converts streams and files', async () => {
  const chunks = await createEncodeStream(Base64.Default).end('kiwi').toArray()
  expect(chunks.join('')).toBe('a2l3aQ==')
  const { path, read } = newFolder({ text: 'a2l3aQ==' })
  await decodeFile(path('text'), path('data'), Base64.Default)
  expect(read('data', 'utf8')).toBe('kiwi')
})

test('basefeed/testing accepts a correct codec, and rejects an incorrect one', () => {
  verifyCodec(letters())
  expect(() => verifyCodec(letters({ decoder: { digitOf: () => 0 } }))).toThrow('Letters')
})

test('the CLI encodes, decodes and reports errors', () => {
  const outfile = newFolder().path('cli.mjs')
  buildSync({ entryPoints: ['src/cli/main.ts'], outfile, bundle: true, platform: 'node', format: 'esm' })
  const run = (args, input) => spawnSync(process.execPath, [outfile, ...args], { input, encoding: 'utf8' })
  expect(run([], 'kiwi')).toMatchObject({ status: 0, stdout: 'a2l3aQ==\n', stderr: '' })
  expect(run(['-d', '-f', 'base32'], 'NNUXO2I=\n')).toMatchObject({ status: 0, stdout: 'kiwi', stderr: '' })
  expect(run(['-d'], 'a2l*')).toMatchObject({ status: 1, stderr: expect.stringContaining("'*'") })
  expect(run(['--no-such-flag'], '')).toMatchObject({ status: 2, stdout: '' })
})
