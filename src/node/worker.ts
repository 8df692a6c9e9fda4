import { parentPort, workerData } from 'node:worker_threads'
import { installServerBackend } from './backends/install.js'
import { convertPart } from './part.js'
import type { Message } from './worker-client.js'

function send(report: Message['basefeed']): void {
  parentPort?.postMessage({ basefeed: report } satisfies Message)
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

// The cause does not matter: the file is converted again without threads, and any error comes from there.
main().catch(() => send({ state: 'failed' }))
