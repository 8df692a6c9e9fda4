import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { reportWith, SIMD, STANDARD, VECTORS } from '../support/expected.js'
import { projectWithTarball, run, tool } from './consumer.js'

const root = projectWithTarball()
cpSync('test/support', join(root, 'support'), { recursive: true })
cpSync('test/runtimes/in-server.js', join(root, 'in-server.js'))
writeFileSync(join(root, 'vectors.json'), JSON.stringify(VECTORS))

test.each([
  ['Node 20', 'node-20/bin/node', [], { Base64: 'Buffer Buffer' }],
  ['the newest Node', 'node/bin/node', [], { Base64: STANDARD.Base64 }],
  ['Bun', '.bin/bun', [], STANDARD],
  [
    'Deno',
    '.bin/deno',
    ['run', '--allow-read', '--allow-write', '--allow-env', '--allow-sys'],
    { Base64: STANDARD.Base64 },
  ],
])('%s', (_, program, args, natives) => {
  const report = JSON.parse(run(tool(program), [...args, 'in-server.js'], root))
  expect(report).toEqual(reportWith({ ...SIMD, ...natives }, { fileCameBack: true }))
})
