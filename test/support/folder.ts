import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

/** Creates a temporary folder with the given files. It is removed when the test ends. */
export function newFolder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), 'basefeed-'))
  onTestFinished(() => rmSync(root, { recursive: true, force: true }))
  const path = (name) => join(root, name)
  for (const [name, contents] of Object.entries(files)) writeFileSync(path(name), contents)
  return {
    root,
    path,
    read: (name, encoding) => readFileSync(path(name), encoding),
    names: () => readdirSync(root).sort(),
  }
}
