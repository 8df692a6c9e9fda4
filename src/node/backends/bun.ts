import type { Backend } from '../../core/basics/backend.js'
import { bufferMethods, stringMaker } from './buffer.js'
import { serverBackend } from './server.js'

/** On Bun the standard methods make even a short array cheaply, and only `Buffer` does so with a short string. */
export function bunBackend(): Backend {
  const server = serverBackend()
  const methods = bufferMethods()
  return { ...server, smallArraySize: 0, makeString: methods ? stringMaker(methods) : server.makeString }
}
