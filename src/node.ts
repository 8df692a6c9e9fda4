import { useNodeHost } from './node/host.js'

useNodeHost()

export { decodeFile, encodeFile, type FileOptions, type FileProgress } from './node/files.js'
export { createDecodeStream, createEncodeStream } from './node/streams.js'
