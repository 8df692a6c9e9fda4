// Each case has a process of its own, since it could run out of memory, or measures it.
import { expect, test } from 'vitest'
import { runScript } from '../support/script.ts'

const LOAD = `const { UTF8, decodeToString, encodeBuffered } = require('./dist/index.node.cjs')`

function errorOf(call, flags) {
  return runScript(`${LOAD}; try { ${call} } catch (error) { return [error.code, error.position] }`, '.', { flags })
}

test('a lone surrogate behind ten million pairs is found in a heap of 256 MB', { tags: 'slow' }, () => {
  const call = String.raw`Base64.Default.encode('😀'.repeat(1e7) + '\ud83d')`
  expect(errorOf(call, ['--max-old-space-size=256'])).toEqual(['INVALID_CHARACTER', 2e7])
})

test.each(['UTF8.encode(new Uint8Array(2 ** 29))', 'decodeToString(new Uint8Array(720e6).fill(65), Base64.Default)'])(
  '%s, which no string can hold, is a SIZE error',
  { tags: 'slow' },
  (call) => {
    expect(errorOf(call)).toEqual(['SIZE', null])
  },
)

test('encodeBuffered has made no copy of a long string when it first calls the sink', () => {
  const script = `${LOAD}
    const data = 'kiwi'.repeat(2 ** 22)
    const before = process.memoryUsage().arrayBuffers
    let growth
    const count = encodeBuffered(data, Base64.Default, () => (growth ??= process.memoryUsage().arrayBuffers - before))
    return [count, growth]`
  const [count, growth] = runScript(script, '.')
  expect(count).toBe(4 * Math.ceil(2 ** 24 / 3))
  expect(growth).toBeLessThan(2 ** 21)
})
