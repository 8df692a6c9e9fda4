import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { KERNELS, reportWith } from '../support/expected.ts'
import { tool } from './consumer.ts'
import { outputOf, projectWithSuite } from './suite-project.ts'

const { root, newTestFolder } = projectWithSuite()

/** Runs the tests in `cwd`, and returns the report that they write there. */
async function runJest(cwd, { node, environment, setup = '' }) {
  writeFileSync(join(cwd, 'setup.cjs'), setup)
  const config = {
    transform: {},
    testRegex: 'test.cjs$',
    setupFiles: ['./setup.cjs'],
    testTimeout: 200_000,
    testEnvironment: tool(`jest-environment-${environment}`),
  }
  const args = ['--config', JSON.stringify(config), '--runInBand', '--no-watchman', '--cacheDirectory', 'cache']
  await outputOf(tool(`${node}/bin/node`), [tool('jest/bin/jest.js'), ...args], { cwd })
  return JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'))
}

async function reportOf(environment, setup) {
  const cwd = newTestFolder()
  // Only the suite is bundled. Jest finds and loads the package by its own rules.
  await build({
    entryPoints: [join(root, 'in-jest.js')],
    external: ['basefeed'],
    bundle: true,
    platform: 'node',
    outfile: join(cwd, 'suite.test.cjs'),
  })
  return runJest(cwd, { node: 'node-22', environment, setup })
}

test.concurrent('Jest with jsdom', async () => {
  expect(await reportOf('jsdom')).toEqual(reportWith(KERNELS.jsdom, { hasStreams: false, ranOn: 'jsdom' }))
})

// Many projects add these for a package that needs them. The arrays that they return belong to another realm.
test.concurrent("Jest with jsdom, and Node's TextEncoder, TextDecoder and streams", async () => {
  const setup = `
    const { TextEncoder, TextDecoder } = require('node:util')
    const { ReadableStream, WritableStream } = require('node:stream/web')
    Object.assign(globalThis, { TextEncoder, TextDecoder, ReadableStream, WritableStream })`
  expect(await reportOf('jsdom', setup)).toEqual(reportWith(KERNELS.olderNode, { ranOn: 'jsdom' }))
})

test.concurrent('Jest with its node environment', async () => {
  expect(await reportOf('node')).toEqual(reportWith(KERNELS.olderNode, { ranOn: 'Node.js' }))
})

test.concurrent.each([
  ['node-20.0', 'undefined'],
  ['node-22', 'function'],
])('Jest runs the file functions with threads on %s, where getBuiltinModule is %s', async (node, getBuiltinModule) => {
  const cwd = newTestFolder()
  writeFileSync(join(cwd, 'data'), Buffer.alloc(3 << 20))
  const script = `const { Base64 } = require('basefeed')
    const { encodeFile } = require('basefeed/node')
    test('encodeFile', async () => {
      const terminate = jest.spyOn(require('node:worker_threads').Worker.prototype, 'terminate')
      const written = await encodeFile('data', 'text', Base64.Default, { threads: 2 })
      const report = { written, usedWorker: terminate.mock.calls.length > 0, getBuiltinModule: typeof process.getBuiltinModule }
      require('node:fs').writeFileSync('report.json', JSON.stringify(report))
    })`
  writeFileSync(join(cwd, 'files.test.cjs'), script)
  expect(await runJest(cwd, { node, environment: 'node' })).toEqual({
    written: 4 << 20,
    usedWorker: true,
    getBuiltinModule,
  })
})
