import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { version } from '../package.json'
import { VERSION } from '../src/core/basics/version.ts'

/** What each source file imports, types included, by paths within src. */
const imports = new Map(
  readdirSync('src', { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => path.endsWith('.ts') && !path.includes('assembly'))
    .map((path) => [
      path,
      ts
        .preProcessFile(readFileSync(`src/${path}`, 'utf8'))
        .importedFiles.filter(({ fileName }) => fileName.endsWith('.js'))
        .map(({ fileName }) => posix.join(posix.dirname(path), fileName).replace(/\.js$/, '.ts')),
    ]),
)

test('no file imports in a circle', () => {
  const left = new Set(imports.keys())
  for (let size = 0; size !== left.size; ) {
    size = left.size
    for (const path of left) if (!imports.get(path).some((other) => left.has(other))) left.delete(path)
  }
  expect(imports.get('core/pump/pump.ts')).toContain('core/errors.ts')
  expect([...left]).toEqual([])
})

test('imports point down the floors', () => {
  const floors = ['core', 'kernels', 'codecs', 'helpers', 'formats', 'testing', 'node', 'cli']
  const floorOf = (path) => (path.includes('/') ? floors.indexOf(path.split('/')[0]) : floors.length)
  const upward = [...imports].flatMap(([path, others]) => others.filter((other) => floorOf(other) > floorOf(path)))
  expect(upward).toEqual([])
})

test('the source knows the version of the package', () => expect(VERSION).toBe(version))
