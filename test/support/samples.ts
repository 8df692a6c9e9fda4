import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync } from 'node:fs'
import { resolve } from 'node:path'
import { expect } from 'vitest'
import { newFolder } from './folder.ts'

const PHOTO = 'not really a photo'

/** `x // => y` and `x // throws CODE at N` become assertions. */
function withAssertions(sample) {
  return sample
    .replace(/^(.+) \/\/ => (.+)$/gm, 'assert.deepEqual($1, $2)')
    .replace(/^(.+) \/\/ throws (\w+) at (\d+)$/gm, "assert.throws(() => $1, { code: '$2', position: $3 })")
}

/** Creates a folder in which the built package is installed. */
function newProject(files) {
  const folder = newFolder({ 'package.json': '{ "type": "module" }', ...files })
  mkdirSync(folder.path('node_modules'))
  symlinkSync(resolve('.'), folder.path('node_modules/basefeed'), 'junction')
  return folder
}

const PRELUDES = {
  js: "import assert from 'node:assert/strict'",
  cjs: "const assert = require('node:assert/strict')",
}

/** Runs a code sample as a user's module, in a folder that has `files`, photo.jpg and photo.b64. */
export function runSample(sample, files = {}, extension = 'js') {
  const name = `sample.${extension}`
  const { root } = newProject({
    [name]: `${PRELUDES[extension]}\n${withAssertions(sample)}`,
    'photo.jpg': PHOTO,
    'photo.b64': btoa(PHOTO),
    ...files,
  })
  const { status, stderr } = spawnSync(process.execPath, [name], { cwd: root, encoding: 'utf8' })
  expect([status, stderr]).toEqual([0, ''])
}
