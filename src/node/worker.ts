import { parentPort, workerData } from 'node:worker_threads'
import { useNodeHost } from './host.js'
import { convertPart } from './part.js'

useNodeHost()
// A failure ends the thread with an error, and the file is then converted without threads.
convertPart(workerData, { onProgress: (...progress) => parentPort?.postMessage(progress) }).catch(() => process.exit(1))
