import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))
/** Another built checkout of the library. If it is set, tables compare the two builds, instead of comparing with other libraries. */
export const BASELINE = process.env.BASELINE && resolve(process.env.BASELINE)
export const NODE = `"${process.execPath}"`

/** Runs a script in bash. Only PATH is passed on: NODE_OPTIONS or extra certificates can triple Node's start-up. */
export function shell(script, cwd = ROOT) {
  return execFileSync('bash', ['--norc', '-o', 'pipefail', '-ec', script], {
    cwd,
    encoding: 'utf8',
    env: { PATH: process.env.PATH },
  })
}

export function seconds(script, cwd) {
  const start = performance.now()
  shell(script, cwd)
  return (performance.now() - start) / 1000
}

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'basefeed-bench-'))
  process.on('exit', () => rmSync(folder, { recursive: true }))
  return folder
}
