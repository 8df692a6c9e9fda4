import type { Backend } from '../../core/basics/backend.js'
import { bufferMethods, stringMaker } from './buffer.js'
import { serverBackend } from './server.js'

/**
 * On Bun, the standard methods allocate even small arrays cheaply, and `Buffer` is the fastest way to make a short
 * string.
 */
export function bunBackend(): Backend {
  const server = serverBackend()
  const methods = bufferMethods()
  return { ...server, smallArraySize: 0, makeString: methods ? stringMaker(methods) : server.makeString }
}
