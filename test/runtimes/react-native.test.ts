import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { transformSync } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { KERNELS, reportWith } from '../support/expected.ts'
import { tool } from './consumer.ts'
import { outputOf, projectWithSuite } from './suite-project.ts'

const { root, newTestFolder } = projectWithSuite()

async function bundleOf(app, preset, profile) {
  const bundle = join(newTestFolder(), 'bundle.js')
  const args = ['test/runtimes/react-native-bundle.js', preset, profile, join(root, app), bundle]
  await outputOf(tool('node-24/bin/node'), args)
  return bundle
}

describe.concurrent.each([
  ['0.81', 'react-native-preset-0.81'],
  ['0.89', '@react-native/babel-preset'],
])("React Native's preset %s", (_, preset) => {
  test.each(['default', 'hermes-stable'])('gives code that runs on Hermes with the profile %s', async (profile) => {
    const bundle = await bundleOf('in-hermes.js', preset, profile)
    const output = await outputOf(tool('hermes-engine-cli/linux64-bin/hermes'), ['-O', '-w', bundle])
    expect(JSON.parse(output)).toEqual(
      reportWith(KERNELS.hermes, {
        buffers: ['ordinary'],
        hasStreams: false,
        bigIntLimit: 8 << 10,
        hasSimd: false,
        ranOn: 'Hermes 0.12.0',
        arePrivateFieldsProperties: true,
      }),
    )
  })
})

// The README gives the size of this bundle, minified and gzipped.
test.each([
  ['basefeed', 'Base64'],
  ['basefeed/lite', 'base64'],
])("the README's size of %s is accurate to within 20%", async (entry, name) => {
  writeFileSync(join(root, 'sized.js'), `import { ${name} } from '${entry}'\nglobalThis.used = ${name}`)
  const bundle = await bundleOf('sized.js', 'react-native-preset-0.81', 'hermes-stable')
  const { code } = transformSync(readFileSync(bundle, 'utf8'), { minify: true })
  const row = readFileSync('README.md', 'utf8')
    .split('\n')
    .find((line) => line.startsWith(`| \`${entry}\``))
  const ratio = gzipSync(code).length / 1024 / row.match(/([\d.]+) KiB \|$/)[1]
  expect(Math.abs(ratio - 1)).toBeLessThan(0.2)
})
