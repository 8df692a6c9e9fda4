import { type Backend, installBackend } from '../../core/basics/backend.js'
import { bunBackend } from './bun.js'
import { denoBackend } from './deno.js'
import { nodeBackend } from './node.js'
import { serverBackend } from './server.js'

function chooseBackend(): Backend {
  // An engine that imitates Node may have a part of this, or none.
  const versions = globalThis.process?.versions
  if (versions?.deno) return denoBackend()
  if (versions?.bun) return bunBackend()
  return (versions?.v8 && nodeBackend()) || serverBackend()
}

let isInstalled = false

/** Switches on what an engine that takes the `node` entry does faster than portable code. */
export function installServerBackend(): void {
  if (!isInstalled) installBackend(chooseBackend())
  isInstalled = true
}
