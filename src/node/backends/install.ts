import { type Backend, installBackend } from '../../core/basics/backend.js'
import { bunBackend } from './bun.js'
import { denoBackend } from './deno.js'
import { nodeBackend } from './node.js'
import { serverBackend } from './server.js'

function chooseBackend(): Backend {
  // A runtime that emulates Node may have only part of `process`, or none of it.
  const versions = globalThis.process?.versions
  if (versions?.deno) return denoBackend()
  if (versions?.bun) return bunBackend()
  return (versions?.v8 && nodeBackend()) || serverBackend()
}

let isInstalled = false

/** Installs the backend for the server runtime that has loaded the `node` entry. */
export function installServerBackend(): void {
  if (!isInstalled) installBackend(chooseBackend())
  isInstalled = true
}
