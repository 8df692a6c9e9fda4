import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { seededBytes } from '../support/common.js'
import { projectWithTarball, run } from './consumer.ts'

const root = projectWithTarball()
const path = (name) => join(root, name)
const data = Buffer.from(seededBytes(3 << 20))

const IMPORTS = {
  import: "import { Base64 } from 'basefeed'; import { decodeFile, encodeFile } from 'basefeed/node'",
  require: "const { Base64 } = require('basefeed'); const { decodeFile, encodeFile } = require('basefeed/node')",
}
const APP = `
  let workers = 0
  process.on('worker', () => workers++)
  async function main() {
    await encodeFile('file', 'file', Base64.Default, { threads: 2 })
    // The stack of an error shows which file the library runs from.
    const { stack } = await decodeFile('file', 'back', Base64.Default, { threads: 0 }).catch((error) => error)
    await decodeFile('file', 'back', Base64.Default, { threads: 2 })
    console.log(JSON.stringify({ workers, isBundled: !stack.includes('node_modules') }))
  }
  main()`

beforeEach(() => {
  vi.unstubAllEnvs()
  for (const name of ['dist', 'back', 'started']) rmSync(path(name), { recursive: true, force: true })
  mkdirSync(path('dist'))
  writeFileSync(path('file'), data)
})

describe.each([
  ['import', 'esm', 'dist/app.mjs'],
  ['import', 'cjs', 'dist/app.cjs'],
  ['require', 'cjs', 'dist/app.cjs'],
])('an app that uses %s, bundled as %s', (style, format, outfile) => {
  function runApp(external = []) {
    const stdin = { contents: `${IMPORTS[style]}\n${APP}`, resolveDir: root }
    buildSync({ stdin, bundle: true, platform: 'node', format, external, outfile: path(outfile), logLevel: 'error' })
    const report = JSON.parse(run(process.execPath, [outfile], root))
    expect(readFileSync(path('file'), 'latin1') === data.toString('base64')).toBe(true)
    expect(readFileSync(path('back')).equals(data)).toBe(true)
    return report
  }

  test('never starts an unrelated worker.cjs next to the bundle', () => {
    writeFileSync(path('dist/worker.cjs'), "require('node:fs').writeFileSync('started', '')")
    expect([runApp(), existsSync(path('started'))]).toEqual([{ workers: 0, isBundled: true }, false])
  })

  test('falls back to one thread when uncaught exceptions are handled', () => {
    writeFileSync(path('preload.cjs'), "process.on('uncaughtException', () => {})")
    vi.stubEnv('NODE_OPTIONS', '--require ./preload.cjs')
    expect(runApp()).toEqual({ workers: 0, isBundled: true })
  })

  test('uses threads when the package is external', () => {
    expect(runApp(['basefeed'])).toEqual({ workers: 2, isBundled: false })
  })
})
