import { installServerBackend } from './node/backends/install.js'

installServerBackend()

export * from './index.js'
