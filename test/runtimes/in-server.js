// Runs in Node, Bun and Deno, from a project that has the package installed.
import './support/spy.js'
import { createReadStream, createWriteStream, readFileSync, writeFileSync } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import * as lib from 'basefeed'
import * as lite from 'basefeed/lite'
import { createDecodeStream, encodeFile } from 'basefeed/node'
import { verifyCodec } from 'basefeed/testing'
import { seededBytes } from './support/common.js'
import { runSuite } from './support/suite.js'

const report = await runSuite(lib, JSON.parse(readFileSync(new URL('vectors.json', import.meta.url), 'utf8')), lite)

verifyCodec(lib.Base85.Adobe)
writeFileSync('data', seededBytes(2_500_000))
await encodeFile('data', 'text', lib.Base64.Mime, { threads: 2 })
await pipeline(createReadStream('text'), createDecodeStream(lib.Base64.Mime.strict()), createWriteStream('back'))

const { bun, deno, node } = process.versions
const ranOn = (bun && `Bun ${bun}`) || (deno && `Deno ${deno}`) || `Node ${node}`
const fileRoundTrips = readFileSync('back').equals(readFileSync('data'))
const bufferAcceptsU007F = Buffer.from('\x7f'.padEnd(256, '_'), 'base64url').length === 192
console.log(JSON.stringify({ ...report, fileRoundTrips, ranOn, bufferAcceptsU007F }))
