// Runtimes that only imitate Node may lack these modules, and the streams must still work there, so each module is
// loaded on first use. `getBuiltinModule` (Node 20.16) is tried first because it is faster. Every dynamic import belongs
// in this file: it is the only one in which the CommonJS build compiles `import()` to `require()`, which Jest needs.

export type FileSystem = typeof import('node:fs')

export async function loadFileSystem(): Promise<FileSystem> {
  return globalThis.process?.getBuiltinModule?.('node:fs') ?? import('node:fs')
}

export async function loadWorkerThreads(): Promise<typeof import('node:worker_threads')> {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads') ?? import('node:worker_threads')
}

export async function loadTty(): Promise<typeof import('node:tty')> {
  return globalThis.process?.getBuiltinModule?.('node:tty') ?? import('node:tty')
}
