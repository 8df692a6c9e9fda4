import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/*.test.js'],
    setupFiles: ['test/support/seed.js'],
    testTimeout: 120_000,
    // Most tests import 'basefeed', which is the build. Node loads that, as it would for a user.
    server: { deps: { external: [/[\\/]dist[\\/]/] } },
  },
})
