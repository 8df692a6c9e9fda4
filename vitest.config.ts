import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (name: string): string => fileURLToPath(new URL(`src/${name}.ts`, import.meta.url))

/** These run what a user installs, so they need `npm run build` first. */
const ON_THE_BUILD = ['test/package/**/*.test.ts', 'test/cli/**/*.test.ts']

export default defineConfig({
  test: {
    globalSetup: 'src/kernels/simd/compile.ts',
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 120_000,
    tags: [
      { name: 'slow', description: 'Takes seconds by its nature, so `npm test` leaves it to `npm run test:slow`.' },
    ],
    // The tests start Node hundreds of times and use no TLS. With this set, loading certificates is most of each start.
    env: { NODE_EXTRA_CA_CERTS: '' },
    maxWorkers: '100%',
    coverage: { include: ['src/**/*.ts'], exclude: ['src/kernels/simd/{assembly/*,compile.ts,*.generated.ts}'] },
    projects: [
      {
        extends: true,
        test: {
          name: 'source',
          include: ['test/**/*.test.ts'],
          exclude: [...ON_THE_BUILD, 'test/runtimes/**'],
          alias: [
            { find: /^basefeed$/, replacement: source('index.node') },
            { find: /^basefeed\/(\w+)$/, replacement: source('$1') },
          ],
        },
      },
      // Node loads the build, as it would for a user.
      {
        extends: true,
        test: { name: 'build', include: ON_THE_BUILD, server: { deps: { external: [/[\\/]dist[\\/]/] } } },
      },
    ],
  },
})
