import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { afterAll } from 'vitest'

export const tool = (path) => fileURLToPath(new URL(`node_modules/${path}`, import.meta.url))

export function run(program, args, cwd) {
  try {
    return execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' })
  } catch (error) {
    throw new Error(`${program} ${args.join(' ')}\n${error.stdout}${error.stderr}`)
  }
}

/** Creates an empty project outside the checkout. */
export function newProject() {
  const root = mkdtempSync(join(tmpdir(), 'basefeed-user-'))
  afterAll(() => rmSync(root, { recursive: true, force: true }))
  writeFileSync(join(root, 'package.json'), '{ "private": true, "type": "module" }')
  return root
}

/** Creates a project that contains `basefeed.tgz` and has installed it. This packs `dist` without rebuilding it. */
export function projectWithTarball() {
  const root = newProject()
  const name = run('npm', ['pack', '--silent', '--ignore-scripts', '--pack-destination', root])
    .trim()
    .split('\n')
    .at(-1)
  run('mv', [name, 'basefeed.tgz'], root)
  run('npm', ['install', '--no-audit', './basefeed.tgz'], root)
  return root
}
