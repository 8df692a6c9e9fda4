// Runs in a Node that has loaded core-js. The argument is the entry to test.
import { readFileSync } from 'node:fs'
import * as lite from 'basefeed/lite'
import { standardUsed } from './support/spy.js'
import { runSuite } from './support/suite.js'

const report = await runSuite(await import(process.argv[2]), JSON.parse(readFileSync('vectors.json', 'utf8')), lite)
const polyfillsUsed = [...standardUsed]

const ranOn = `core-js ${globalThis['__core-js_shared__'].versions[0].version}`
// This shows that the method is the polyfill: a native one would omit the padding.
const polyfillAnswer = Uint8Array.of(0).toBase64({ omitPadding: true })
console.log(JSON.stringify({ ...report, ranOn, polyfillAnswer, polyfillsUsed }))
