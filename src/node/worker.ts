import { parentPort, workerData } from 'node:worker_threads'
import { installServerBackend } from './backends/install.js'
import { convertPart } from './part.js'
import type { WorkerMessage } from './worker-client.js'

function send(report: WorkerMessage['basefeed']): void {
  parentPort?.postMessage({ basefeed: report } satisfies WorkerMessage)
}

async function main(): Promise<void> {
  const stop = new AbortController()
  parentPort?.on('message', () => stop.abort())
  installServerBackend()
  const counts = await convertPart(workerData, {
    signal: stop.signal,
    onProgress: (counts) => send({ state: 'working', counts }),
  })
  send({ state: 'done', counts })
}

// The error is dropped, because the file is converted again on one thread, which reports any error itself.
main().catch(() => send({ state: 'failed' }))
