import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { BASE45_LISTING } from '../support/guide.ts'
import { newProject, projectWithTarball, run, tool } from './consumer.ts'

const root = projectWithTarball()
const fromGit = newProject()

function expectUsable(project) {
  const use =
    "console.log(Base64.Default.encode('kiwi'), typeof encodeFile, enableSimd(), typeof verifyCodec, hex.decode('6b')[0])"
  const names = {
    '': 'Base64',
    '/lite': 'hex',
    '/node': 'encodeFile',
    '/simd': 'enableSimd',
    '/testing': 'verifyCodec',
  }
  const loaders = {
    module: (entry, name) => `import { ${name} } from 'basefeed${entry}';`,
    commonjs: (entry, name) => `const { ${name} } = require('basefeed${entry}');`,
  }
  for (const [type, load] of Object.entries(loaders)) {
    const script =
      Object.entries(names)
        .map(([entry, name]) => load(entry, name))
        .join('') + use
    expect(run(process.execPath, [`--input-type=${type}`, '-e', script], project)).toBe(
      'a2l3aQ== function true function 107\n',
    )
  }
  writeFileSync(join(project, 'file'), 'kiwi')
  expect(run(join(project, 'node_modules/.bin/basefeed'), ['file'], project)).toBe('a2l3aQ==\n')
  expect(readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['basefeed'])
}

test('the tarball works by import, by require and as a bin, with no dependency', () => expectUsable(root))

test('so does the last commit, installed from git', () => {
  run('npm', ['install', '--no-audit', `git+${pathToFileURL(resolve('.'))}`], fromGit)
  expectUsable(fromGit)
})

test('publint and attw find nothing', () => {
  expect(run(tool('.bin/publint'), ['run', '--strict', '--level', 'warning', 'basefeed.tgz'], root)).toContain(
    'All good',
  )
  expect(run(tool('.bin/attw'), ['basefeed.tgz'], root)).toContain('No problems found')
})

const [, FIRST_LISTING] = readFileSync('docs/writing-a-codec.md', 'utf8').match(/^```ts\n(.*?)^```$/ms)

describe.each([
  ['5.6', tool('typescript-5.6/bin/tsc')],
  ['5.9', resolve('node_modules/typescript/bin/tsc')],
  ['7', tool('typescript-7/bin/tsc')],
])('TypeScript %s', (version, tsc) => {
  test.each([
    ['bare.ts', ['es2022'], []],
    ['first-step.ts', ['es2022'], []],
    ['dom.ts', ['es2022', 'dom'], []],
    ['node.cts', ['es2022'], ['node']],
  ])('compiles %s', (file, lib, types) => {
    cpSync('test/runtimes/types', root, { recursive: true })
    cpSync('examples/modhex.ts', join(root, 'modhex.ts'))
    writeFileSync(join(root, 'base45.ts'), BASE45_LISTING)
    writeFileSync(join(root, 'first-step.ts'), FIRST_LISTING)
    const typeRoots = [resolve('node_modules/@types')]
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      target: 'es2022',
      declaration: true,
      outDir: 'out',
      lib,
      types,
      typeRoots,
    }
    writeFileSync(join(root, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: [file] }))
    expect(run(process.execPath, [tsc, '--version'])).toContain(`Version ${version}.`)
    expect(run(process.execPath, [tsc], root)).toBe('')
  })
})
