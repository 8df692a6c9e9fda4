// Instruments the built code to trace everything that could make its running time depend on a value: each condition,
// each index, and each number or string that it passes to a built-in method.
import { runInNewContext } from 'node:vm'
import { buildSync } from 'esbuild'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { ascii, codecOf, hex, seededBytes, stringOf } from '../support/common.js'

const { SyntaxKind, factory } = ts

const SHORT_CIRCUITS = [
  SyntaxKind.AmpersandAmpersandToken,
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
  SyntaxKind.BarBarEqualsToken,
]
const BUILT_IN_OBJECTS = [String, Array, Uint8Array, Map, Set, RegExp, Number, Math, Object.getPrototypeOf(Uint8Array)]
const BUILT_IN_METHODS = new Set(
  BUILT_IN_OBJECTS.flatMap((owner) => [owner, owner.prototype ?? {}]).flatMap(Object.getOwnPropertyNames),
)

/** Returns the name of the function that must record the value of this expression, if any. */
function recorderFor(node) {
  const { parent } = node
  const isTested = ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)
  if ((isTested && node === parent.expression) || node === parent.condition) return 'recordCondition'
  if (node === parent.left && SHORT_CIRCUITS.includes(parent.operatorToken?.kind)) {
    // The target of an assignment cannot be wrapped, so the trace records whether the right side runs.
    return ts.isAssignmentOperator(parent.operatorToken.kind) ? undefined : 'recordCondition'
  }
  if (node === parent.right && SHORT_CIRCUITS.includes(parent.operatorToken?.kind)) return 'recordReached'
  if (ts.isSwitchStatement(parent) && node === parent.expression) return 'recordValue'
  if (node === parent.argumentExpression) return 'recordValue'
  const isArgument =
    ts.isCallExpression(parent) && node !== parent.expression && ts.isExpression(node) && !ts.isSpreadElement(node)
  return isArgument && BUILT_IN_METHODS.has(parent.expression.name?.text) ? 'recordValue' : undefined
}

function instrumented(code) {
  const transformer = (context) => (file) => {
    const visit = (node) => {
      const rewritten = ts.visitEachChild(node, visit, context)
      const recorder = recorderFor(node)
      if (!recorder) return rewritten
      return factory.createCallExpression(
        factory.createIdentifier(recorder),
        [],
        [factory.createNumericLiteral(node.pos), rewritten],
      )
    }
    return ts.visitEachChild(file, visit, context)
  }
  const file = ts.createSourceFile('lib.js', code, ts.ScriptTarget.Latest, true)
  return ts.createPrinter().printFile(ts.transform(file, [transformer]).transformed[0])
}

/** If the engine has these methods, the ordinary codecs call them, and their traces would not vary with the data. */
const WITHOUT_STANDARD_METHODS = `
  for (const name of ['toBase64', 'setFromBase64', 'toHex', 'setFromHex']) delete Uint8Array.prototype[name]
  for (const name of ['fromBase64', 'fromHex']) delete Uint8Array[name]`

/** Instruments and evaluates `code`. Returns the library, and a function that traces a call. */
function load(code) {
  let trace = []
  const recorder = (describeValue) => (position, value) => {
    trace.push(position, describeValue(value))
    return value
  }
  const lib = runInNewContext(`${WITHOUT_STANDARD_METHODS}; ${instrumented(code)}; lib`, {
    recordCondition: recorder(Boolean),
    recordReached: recorder(() => ''),
    recordValue: recorder((value) => (Object(value) === value ? 'object' : String(value))),
  })
  function traceOf(run) {
    // The first call of a codec builds its tables.
    run()
    trace = []
    run()
    return trace.join()
  }
  return { lib, traceOf }
}

const BUILT = buildSync({
  entryPoints: ['dist/index.js'],
  bundle: true,
  globalName: 'lib',
  write: false,
  logLevel: 'error',
}).outputFiles[0].text
const built = load(BUILT)

const SECRETS = (length) => [
  ...[0, 255].map((byte) => new Uint8Array(length).fill(byte)),
  ...Array.from({ length: 20 }, (_, seed) => seededBytes(length, seed)),
]

/** Counts the distinct traces that the inputs produce. */
const countTraces = ({ traceOf }, inputs, run) => new Set(inputs.map((input) => traceOf(() => run(input)))).size

describe.each([
  { codec: 'Base64.Default' },
  { codec: 'Base64.UrlSafeNoPad' },
  { codec: 'Base64.Mime' },
  { codec: 'Base64.Pem', options: { alphabet: './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz' } },
  { codec: 'Base32.Default' },
  { codec: 'Base32.Hex', options: { alphabet: 'ybndrfg8ejkmcpqxot1uwisza345h769', paddingChar: null } },
  { codec: 'Base16' },
  { codec: 'Hex', options: { lineBreakInterval: 2, lineSeparator: ':' } },
])('%j', (spec) => {
  const { decodeSecret, encodeSecret } = built.lib
  const codec = codecOf(built.lib, spec)

  test.each([1, 32, 121])('all secrets of %i bytes have the same trace, unlike with the ordinary codec', (length) => {
    const secrets = SECRETS(length)
    const texts = secrets.map((secret, i) => {
      const text = `${codec.encode(secret)}\r\n`
      return codec.config.ignoreCase && i % 2 === 1 ? text.toLowerCase() : text
    })
    expect(secrets.map((secret) => stringOf(encodeSecret(secret, codec)))).toEqual(secrets.map(codec.encode))
    expect(texts.map((text) => hex(decodeSecret(text, codec)))).toEqual(secrets.map(hex))

    expect(countTraces(built, secrets, (secret) => encodeSecret(secret, codec))).toBe(1)
    for (const forms of [texts, texts.map(ascii)])
      expect(countTraces(built, forms, (text) => decodeSecret(text, codec))).toBe(1)

    expect(countTraces(built, secrets, codec.encode)).toBeGreaterThan(2)
    expect(countTraces(built, texts, codecOf(built.lib, spec).with({ ignore: '\r\n' }).decode)).toBeGreaterThan(2)
  })
})

test.each([
  ['a branch', 'if (number > 25) result |= 0;'],
  ['a conditional', 'number > 25 ? 0 : 1;'],
  ['a short circuit', 'number > 25 && 0;'],
  ['an index', '"abc"[number];'],
  ['a built-in method', '"abc".charCodeAt(number);'],
])('the trace detects %s that is inserted into the constant-time code', (_, leak) => {
  const leaky = load(BUILT.replace(/function mapValue\(ranges, number\) {\n.*\n/, `$&${leak}`))
  const { Base64, encodeSecret } = leaky.lib
  expect(countTraces(leaky, SECRETS(32), (secret) => encodeSecret(secret, Base64.Default))).toBeGreaterThan(2)
})
