import { useNodeHost } from './node/host.js'

useNodeHost()

export * from './index.js'
