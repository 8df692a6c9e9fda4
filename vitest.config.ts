import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (name: string): string => fileURLToPath(new URL(`src/${name}.ts`, import.meta.url))

/** The tests in these folders run what a user installs, so they need `npm run build` first. */
const ON_THE_BUILD = ['test/package/**/*.test.ts', 'test/cli/**/*.test.ts']
/** Nearly every test in this folder calls `verifyCodec`, which tries thousands of inputs. */
const VERIFY_CODEC = ['test/testing/**/*.test.ts']

const onTheSource = {
  isolate: false,
  setupFiles: ['test/support/reset.ts'],
  alias: [
    { find: /^basefeed$/, replacement: source('index.node') },
    { find: /^basefeed\/(\w+)$/, replacement: source('$1') },
  ],
}

// `npm test` runs the project `source`, except for the tests tagged `slow`. `npm run test:all` runs everything here.
export default defineConfig(({ mode }) => ({
  test: {
    globalSetup: 'src/kernels/simd/compile.ts',
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 120_000,
    tags: [{ name: 'slow', description: 'Is exhaustive, takes seconds or needs the build, so `npm test` skips it.' }],
    // The tests start Node hundreds of times and use no TLS. Loading extra certificates would dominate each start.
    env: { NODE_EXTRA_CA_CERTS: '' },
    maxWorkers: '100%',
    coverage: { include: ['src/**/*.ts'], exclude: ['src/kernels/simd/{assembly/*,compile.ts,*.generated.ts}'] },
    projects: [
      {
        extends: true,
        test: {
          ...onTheSource,
          name: 'source',
          // `npm test` uses this mode, and tries fewer cases for each property than the usual 60.
          env: mode === 'quick' ? { RUNS: process.env.RUNS ?? '10' } : {},
          include: ['test/**/*.test.ts'],
          exclude: [...ON_THE_BUILD, ...VERIFY_CODEC, 'test/runtimes/**'],
        },
      },
      { extends: true, test: { ...onTheSource, name: 'verify', include: VERIFY_CODEC } },
      // Node loads the build, as it would for a user.
      {
        extends: true,
        test: { name: 'build', include: ON_THE_BUILD, server: { deps: { external: [/[\\/]dist[\\/]/] } } },
      },
    ],
  },
}))
