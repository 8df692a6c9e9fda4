import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { KERNELS, reportWith } from '../support/expected.ts'
import { tool } from './consumer.ts'
import { outputOf, projectWithSuite } from './suite-project.ts'

const { root, newLaneFolder } = projectWithSuite()

async function reportOf(program, { args = [], env } = {}) {
  return JSON.parse(await outputOf(tool(program), [...args, join(root, 'in-server.js')], { cwd: newLaneFolder(), env }))
}

function expectedOn(release, kernels, more) {
  const ranOn = expect.stringMatching(new RegExp(`^${release.replaceAll('.', '\\.')}(\\.|$)`))
  return reportWith(kernels, { fileCameBack: true, ranOn, bufferTakesU007F: expect.any(Boolean), ...more })
}

test.concurrent('the oldest Node that `engines` allows', async () => {
  const oldest = JSON.parse(readFileSync('package.json', 'utf8')).engines.node.replace('>=', '')
  const release = `${oldest}.0.0`.split('.', 3).join('.')
  expect(await reportOf('node-20.0/bin/node')).toEqual(expectedOn(`Node ${release}`, KERNELS.olderNode))
})

test.concurrent.each([
  ['Node 20.17', 'node-20.17/bin/node', KERNELS.olderNode],
  ['Node 20.20', 'node-20/bin/node', KERNELS.olderNode],
  ['Node 22', 'node-22/bin/node', KERNELS.olderNode],
  ['Node 24', 'node-24/bin/node', KERNELS.olderNode],
  ['Node 26', 'node/bin/node', KERNELS.newestNode],
  ['Bun 1', '.bin/bun', KERNELS.bun],
])('%s', async (release, program, kernels) => {
  expect(await reportOf(program)).toEqual(expectedOn(release, kernels))
})

test.concurrent('Deno 2', async () => {
  const args = ['run', '--allow-read', '--allow-write', '--allow-env', '--allow-sys']
  expect(await reportOf('.bin/deno', { args })).toEqual(expectedOn('Deno 2', KERNELS.deno))
})

const hasAvx2 = process.platform === 'linux' && /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'utf8'))

test.runIf(hasAvx2).concurrent.each(['20.17', '22.7'])(
  'Node %s with the AVX2 code of simdutf, which takes U+007F for a digit',
  async (release) => {
    const program = `node-${release}/bin/node`
    const env = { SIMDUTF_FORCE_IMPLEMENTATION: 'haswell' }
    expect(await reportOf(program, { env })).toEqual(
      expectedOn(`Node ${release}`, KERNELS.olderNode, { bufferTakesU007F: true }),
    )
  },
)
