import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, test } from 'vitest'
import { KERNELS, reportWith } from '../support/expected.ts'
import { tool } from './consumer.ts'
import { outputOf, projectWithSuite } from './suite-project.ts'

const { root, distFile, newTestFolder } = projectWithSuite()

test.concurrent.each(['index.js', 'index.node.js'])('%s runs in workerd', async (entry) => {
  const cwd = newTestFolder()
  cpSync('test/runtimes/workerd.capnp', join(cwd, 'workerd.capnp'))
  await build({
    entryPoints: [join(root, 'in-workerd.js')],
    alias: { basefeed: distFile(entry), 'basefeed/lite': distFile('lite.js') },
    external: ['node:*'],
    bundle: true,
    format: 'esm',
    outfile: join(cwd, 'worker.js'),
  })
  expect(JSON.parse(await outputOf(tool('.bin/workerd'), ['test', 'workerd.capnp'], { cwd }))).toEqual(
    reportWith(KERNELS.workerd[entry], { ranOn: 'Cloudflare-Workers', hasNodeCompat: true }),
  )
})
