// Runtimes that only imitate Node may lack these modules, and their streams must work all the same. So each is loaded
// when first needed. `getBuiltinModule` (Node 20.16) comes first: it is quicker, and Jest refuses `import()`.

export type FileSystem = typeof import('node:fs')

export async function loadFileSystem(): Promise<FileSystem> {
  return globalThis.process?.getBuiltinModule?.('node:fs') ?? import('node:fs')
}

export async function loadWorkerThreads(): Promise<typeof import('node:worker_threads')> {
  return globalThis.process?.getBuiltinModule?.('node:worker_threads') ?? import('node:worker_threads')
}
