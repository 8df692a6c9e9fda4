// The tests on the source share a process, because starting one for each file is slow. Vitest runs this before each
// test file, so that the order of the files does not matter.
import { afterAll, vi } from 'vitest'

// Each file gets its own copy of the library, and so its own backend, caches and scratch memory.
vi.resetModules()

afterAll(() => {
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
  vi.unstubAllEnvs()
})
