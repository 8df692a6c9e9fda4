import { installServerBackend } from './node/backends/install.js'

installServerBackend()

export { decodeFile, encodeFile, type FileOptions, type FileProgress } from './node/files.js'
export { createDecodeStream, createEncodeStream } from './node/streams.js'
