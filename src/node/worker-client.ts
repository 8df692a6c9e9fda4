import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { Worker } from 'node:worker_threads'
import { VERSION } from '../core/basics/version.js'
import { loadFileSystem, loadWorkerThreads } from './builtins.js'
import type { Counts, Part, PartHooks } from './part.js'

/** What a worker says. A script that is preloaded into every thread may send messages too, hence the one odd key. */
export interface Message {
  basefeed?: { state: 'working' | 'done'; counts: Counts } | { state: 'failed' }
}

/** V8 would reserve up to 512 MiB for a thread's machine code, and ends the process if it cannot. */
const RESOURCE_LIMITS = { codeRangeSizeMb: 16 }

export type PartRunner = (part: Part, hooks: PartHooks) => Promise<Counts>

/**
 * A way to convert a part in a thread of its own, if our worker can be had. In a bundle, the files around this one are
 * the application's. So the worker is taken only from a package that has our name and version.
 */
export async function findWorker(): Promise<PartRunner | undefined> {
  try {
    const { promises: fs } = await loadFileSystem()
    const root = dirname(dirname(fileURLToPath(import.meta.url)))
    const manifest: Record<string, unknown> = JSON.parse(await fs.readFile(join(root, 'package.json'), 'utf8'))
    if (manifest.name !== 'basefeed' || manifest.version !== VERSION) return undefined
    const file = join(root, 'dist', 'worker.cjs')
    // Tools that trace imports deploy the package without it.
    await fs.access(file)
    return runnerOf((await loadWorkerThreads()).Worker, file)
  } catch {
    return undefined
  }
}

/** The class is a parameter because Turbopack, where it can tell a `new Worker`, fails on a file that it cannot bundle. */
function runnerOf(Thread: typeof Worker, file: string): PartRunner {
  return async (part, hooks) =>
    supervise(new Thread(file, { workerData: part, execArgv: [], resourceLimits: RESOURCE_LIMITS }), hooks)
}

/** Gives the counts that the worker ends with. An exit without them is a failure, whatever its code. */
async function supervise(worker: Worker, { signal, onProgress }: PartHooks): Promise<Counts> {
  try {
    return await new Promise((resolve, reject) => {
      worker.on('error', reject)
      worker.on('exit', () => reject(new Error('The worker left without a report')))
      worker.on('message', (message: Message | undefined) => {
        const report = message?.basefeed
        if (!report) return
        if (report.state === 'failed') reject(new Error('The worker could not convert its part'))
        else if (report.state === 'done') resolve(report.counts)
        // Asked to stop, it wipes its buffers first.
        else if (signal.aborted) worker.postMessage('stop')
        else onProgress(report.counts)
      })
    })
  } finally {
    // Only once it has gone is it sure to write no more.
    await worker.terminate()
  }
}
