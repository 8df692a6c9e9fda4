// Replaces 'vitest' where its native modules do not load. It puts Vitest's matchers and spies on Node's test runner.
import * as runner from 'node:test'
import { format } from 'node:util'
import { ASYMMETRIC_MATCHERS_OBJECT, JestAsymmetricMatchers, JestChaiExpect, JestExtend } from '@vitest/expect'
import { spyOn } from '@vitest/spy'
import * as chai from 'chai'

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin)

export const expect = Object.assign((value) => chai.expect(value), chai.expect, globalThis[ASYMMETRIC_MATCHERS_OBJECT])
export const vi = { spyOn }

const skipped = process.env.SKIPPED_TESTS ? new RegExp(process.env.SKIPPED_TESTS) : undefined
let currentTest

export function onTestFinished(cleanUp) {
  currentTest.after(cleanUp)
}

/** Adds `each` and `runIf`. The body is the last argument, and options before it, such as tags, are ignored. */
function withModifiers(define) {
  const each =
    (rows) =>
    (name, ...rest) => {
      const body = rest.at(-1)
      for (const [index, row] of rows.entries()) {
        const args = rows.every(Array.isArray) ? row : [row]
        define(`${name.includes('%') ? format(name, args[0]) : name} (row ${index})`, () => body(...args))
      }
    }
  const runIf = (condition) => withModifiers(condition ? define : (name) => runner.test.skip(name))
  return Object.assign((name, ...rest) => define(name, rest.at(-1)), { each, runIf })
}

export const describe = withModifiers((name, body) => runner.describe(name, body))

export const test = withModifiers((name, body) =>
  runner.test(name, { skip: skipped?.test(name) }, (context) => {
    currentTest = context
    return body()
  }),
)
