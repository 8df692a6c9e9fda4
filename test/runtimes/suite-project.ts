import { execFile } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { VECTORS } from '../support/expected.ts'
import { projectWithTarball } from './consumer.ts'

/** Creates a project with the package installed, and copies in the suite, its vectors and each `in-*.js` launcher. */
export function projectWithSuite() {
  const root = projectWithTarball()
  cpSync('test/support', join(root, 'support'), { recursive: true })
  for (const name of readdirSync('test/runtimes').filter((name) => name.startsWith('in-')))
    cpSync(join('test/runtimes', name), join(root, name))
  writeFileSync(join(root, 'vectors.json'), JSON.stringify(VECTORS))
  return {
    root,
    distFile: (name) => join(root, 'node_modules/basefeed/dist', name),
    /** Tests run concurrently, so each writes to its own folder. */
    newTestFolder: () => mkdtempSync(join(root, 'test-')),
  }
}

/** Runs a program, and returns its standard output. If it fails, the error includes both output streams. */
export async function outputOf(program, args, { cwd, env } = {}) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env: { ...process.env, ...env }, timeout: 240_000 })).stdout
  } catch (error) {
    throw new Error(`${error.message}${error.stdout}`)
  }
}
