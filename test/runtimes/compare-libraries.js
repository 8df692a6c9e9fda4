// Runs the other library's code and ours for each row under one heading of docs/coming-from.md, and prints a comparison.
// This is a separate program because the methods of Uint8Array need a newer Node than the one that runs the tests.
import { createHash } from 'node:crypto'
import * as scure from '@scure/base'
import * as stablelib from '@stablelib/base64'
import base45 from 'base45'
import { bech32, bech32m } from 'bech32'
import bs58 from 'bs58'
import bs58check from 'bs58check'
import * as jsBase64 from 'js-base64'
import libqp from 'libqp'
import * as basefeed from '../../dist/index.node.js'
import { ALL_TEXTS, DATA, evaluate, outcomeOf, STRINGS, TABLES } from './coming-from-rows.js'

const { Base45, Base64, Hex, QuotedPrintable } = basefeed
const textsOf = (...codecs) => codecs.flatMap(({ encode }) => DATA.map(encode))
const sha256 = (bytes) => Uint8Array.from(createHash('sha256').update(bytes).digest())

/** A library that accepts invalid text is compared only on those of its `validTexts` that basefeed accepts. */
const LIBRARIES = {
  Buffer: { validTexts: textsOf(Hex, Base64.Default, Base64.UrlSafeNoPad) },
  'atob and btoa': {},
  'The methods of Uint8Array': {},
  '@scure/base': { names: { ...scure, sha256 } },
  'bs58, bs58check and bech32': { names: { bs58, bs58check, bech32, bech32m } },
  'js-base64': { names: jsBase64, validTexts: textsOf(Base64.Default, Base64.UrlSafeNoPad) },
  'base45, libqp and @stablelib/base64': {
    names: { base45, libqp, stablelib },
    validTexts: textsOf(Base45, Base64.Default, QuotedPrintable),
  },
}

const heading = process.argv[2]
const { names = {}, validTexts } = LIBRARIES[heading]
const INPUTS = { bytes: DATA, buffer: DATA.map(Buffer.from), string: STRINGS, text: validTexts ?? ALL_TEXTS }
const inputOf = (code) => code.match(/(?<![.\w])(bytes|buffer|string|text)\b/)?.[1]

function compare(theirs, ours) {
  const name = inputOf(ours)
  const report = { theirs, ours, agreed: 0, differences: [] }
  const run = (code, scope, input) => {
    const target = Buffer.alloc(256)
    const outcome = outcomeOf(() => evaluate(code, { ...scope, [name]: input, target }))
    return outcome !== null && code.includes('target') ? `${outcome} ${target.toString('hex')}` : outcome
  }
  for (const input of INPUTS[name]) {
    const [expected, actual] = [run(theirs, names, input), run(ours, basefeed, input)]
    if (actual === expected) report.agreed += actual === null ? 0 : 1
    else if (actual !== null || !validTexts) report.differences.push({ input: String(input), expected, actual })
  }
  return report
}

/** A pair that mentions no input names two codecs, so both `encode` and `decode` are compared. */
const callsOf = (pair) =>
  inputOf(pair[1]) ? [pair] : ['encode(bytes)', 'decode(text)'].map((call) => pair.map((code) => `${code}.${call}`))

const reports = TABLES[heading].flatMap(callsOf).map((pair) => compare(...pair))
console.log(JSON.stringify(reports))
