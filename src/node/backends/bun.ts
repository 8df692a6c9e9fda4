import type { Backend } from '../../core/backend.js'
import { serverBackend } from './server.js'

/** On Bun the portable ways are the fast ones, and the standard methods make even a short array cheaply. */
export function bunBackend(): Backend {
  return { ...serverBackend(), longestCopied: 0 }
}
