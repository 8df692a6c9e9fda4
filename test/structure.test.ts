import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { version } from '../package.json'
import { VERSION } from '../src/core/basics/version.ts'

/** Maps each source file to the files that it imports, including type imports. Paths are relative to src. */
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

test('there are no import cycles', () => {
  const remaining = new Set(imports.keys())
  for (let size = 0; size !== remaining.size; ) {
    size = remaining.size
    for (const path of remaining) if (!imports.get(path).some((other) => remaining.has(other))) remaining.delete(path)
  }
  expect(imports.get('core/pump/pump.ts')).toContain('core/errors.ts')
  expect([...remaining]).toEqual([])
})

test('no file imports from a higher layer', () => {
  const layers = ['core', 'kernels', 'codecs', 'helpers', 'formats', 'testing', 'node', 'cli']
  const layerOf = (path) => (path.includes('/') ? layers.indexOf(path.split('/')[0]) : layers.length)
  const upward = [...imports].flatMap(([path, others]) => others.filter((other) => layerOf(other) > layerOf(path)))
  expect(upward).toEqual([])
})

test('VERSION matches package.json', () => expect(VERSION).toBe(version))
