import { expect, test } from 'vitest'
import { KERNELS, reportWith } from '../support/expected.ts'
import { tool } from './consumer.ts'
import { outputOf, projectWithSuite } from './suite-project.ts'

const { root, distFile } = projectWithSuite()

test.concurrent.each(['index.js', 'index.node.js'])('%s does not call the polyfills of core-js', async (entry) => {
  // This Node has none of the standard methods, so core-js installs its own.
  const args = ['--require', tool('core-js/actual'), 'in-core-js.js', distFile(entry)]
  expect(JSON.parse(await outputOf(tool('node-22/bin/node'), args, { cwd: root }))).toEqual(
    reportWith(KERNELS.coreJs[entry], { ranOn: 'core-js 3.37.1', polyfillAnswer: 'AA==', polyfillsUsed: [] }),
  )
})
