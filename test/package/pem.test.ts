import { expect, test } from 'vitest'
import { runScript } from '../support/script.ts'

const LOAD = `const { decodePem } = require('./dist/index.node.cjs')`

test.each([
  ['escaped line breaks', '\\n', 0],
  ['escaped slashes', '\\/', 15_000_000],
  ['no-break spaces', '\xc2\xa0', 0],
])('40 MB of %s decode in a heap of 256 MB', { tags: 'slow' }, (_, pair, size) => {
  const script = `${LOAD}
    const body = ${JSON.stringify(pair)}.repeat(20_000_000)
    return decodePem('-----BEGIN A-----\\\\n' + body + '-----END A-----')[0].bytes.length`
  expect(runScript(script, '.', { flags: ['--max-old-space-size=256'] })).toBe(size)
})

test('the bundler keeps the call that clears the static properties of RegExp', () => {
  const script = `${LOAD}
    decodePem('-----BEGIN A-----\\nAQID\\n-----END A-----')
    return RegExp.input`
  expect(runScript(script, '.')).toBe('')
})
