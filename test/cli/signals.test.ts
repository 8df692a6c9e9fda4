import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { describe, expect, onTestFinished, test } from 'vitest'
import { seededBytes } from '../support/common.js'
import { newFolder } from '../support/folder.ts'

const CLI = resolve('dist/cli.cjs')

/**
 * Runs the CLI on `input`, and sends it `signal` once `preload` calls `notifyTest()`. The phase that has then begun never
 * ends, so if the CLI waits for it, the test times out.
 */
async function expectCleanExit({ args, input, preload, signal = 'SIGINT' }) {
  const { root, read, names } = newFolder({
    in: input,
    out: 'old',
    'preload.cjs': `const fs = require('node:fs')
      const notifyTest = () => fs.writeSync(1, '!')
      const stall = () => void (notifyTest(), setInterval(() => {}, 1000))
      ${preload}`,
  })
  const child = spawn(process.execPath, ['--require', './preload.cjs', CLI, ...args, '-o', 'out'], { cwd: root })
  onTestFinished(() => void child.kill('SIGKILL'))
  const exit = once(child, 'exit')
  await once(child.stdout, 'data')
  child.kill(signal)
  expect(await exit).toEqual([null, signal])
  expect([read('out', 'utf8'), names()]).toEqual(['old', ['in', 'out', 'preload.cjs']])
}

/** Simulates arithmetic that takes minutes: `BigInt` hangs when a number of this many digits is built. */
const endlessArithmetic = (digits) => `
  BigInt = new Proxy(BigInt, { apply(original, _, [value]) {
    if (typeof value === 'string' ? value.length < ${digits} : ++calls < ${digits} / 16) return original(value)
    for (notifyTest(); ; );
  } })
  let calls = 0`

const block = (digits) => `-----BEGIN A-----\n${'z'.repeat(digits)}\n-----END A-----\n`

const PHASES = {
  'waits for input': { args: [], input: '', preload: 'fs.read = stall' },
  'waits for a write': { args: ['in'], input: seededBytes(3 << 20), preload: 'fs.write = stall' },
  'flushes the temporary file': { args: ['in'], input: 'kiwi', preload: 'fs.fsync = stall' },
  'converts a Base58 number': {
    args: ['--base58', 'in'],
    input: seededBytes(1 << 20),
    preload: endlessArithmetic(1e5),
  },
  'converts the second of two Base58 numbers': {
    args: ['--base58', '-d', 'in'],
    input: block(10) + block(2 << 20),
    preload: endlessArithmetic(1e5),
  },
  'writes a Base58 number': { args: ['--base58', 'in'], input: 'kiwi', preload: 'fs.write = stall' },
}

describe.skipIf(process.platform === 'win32')(
  'the old output file is intact, and no temporary file remains',
  { timeout: 20_000 },
  () => {
    test.each(Object.keys(PHASES))('after SIGINT, while the CLI %s', (phase) => expectCleanExit(PHASES[phase]))

    test.each(['SIGTERM', 'SIGHUP'])('after %s', (signal) =>
      expectCleanExit({ ...PHASES['waits for a write'], signal }),
    )

    test('after a second signal, which arrives while the first is handled', () => {
      const preload = `fs.read = () => {
      process.prependOnceListener('SIGINT', () => process.nextTick(() => {
        process.kill(process.pid, 'SIGINT')
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200)
      }))
      stall()
    }`
      return expectCleanExit({ args: [], input: '', preload })
    })
  },
)
