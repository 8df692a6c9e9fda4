import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { KERNELS, reportWith } from '../support/expected.ts'
import { tool } from './consumer.ts'
import { outputOf, projectWithSuite } from './suite-project.ts'

const { root, newLaneFolder } = projectWithSuite()

describe.concurrent.each([
  ['0.81', 'react-native-preset-0.81'],
  ['0.89', '@react-native/babel-preset'],
])("React Native's preset %s", (_, preset) => {
  test.each(['default', 'hermes-stable'])('gives code that runs on Hermes with the profile %s', async (profile) => {
    const bundle = join(newLaneFolder(), 'bundle.js')
    const args = ['test/runtimes/react-native-bundle.js', preset, profile, join(root, 'in-hermes.js'), bundle]
    await outputOf(tool('node-24/bin/node'), args)
    const output = await outputOf(tool('hermes-engine-cli/linux64-bin/hermes'), ['-O', '-w', bundle])
    expect(JSON.parse(output)).toEqual(
      reportWith(KERNELS.hermes, {
        buffers: ['plain'],
        hasStreams: false,
        bigIntCap: 8 << 10,
        hasSimd: false,
        ranOn: 'Hermes 0.12.0',
        arePrivateFieldsPlain: true,
      }),
    )
  })
})
