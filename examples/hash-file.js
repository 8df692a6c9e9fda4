// Encodes a file as Base64, decodes the text straight into SHA-256, and compares that with the digest of the file.
// Usage: node examples/hash-file.js [FILE]
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { Base64, decodeBuffered } from 'basefeed'

const path = process.argv[2] ?? 'package-lock.json'
const file = readFileSync(path)
const text = Base64.Default.encode(file)

const hash = createHash('sha256')
const count = decodeBuffered(text, Base64.Default, new Uint8Array(8192), hash)

const decoded = hash.digest('hex')
const original = createHash('sha256').update(file).digest('hex')
console.log(`${path}: ${file.length} bytes, ${text.length} characters of Base64, ${count} bytes decoded`)
console.log(`SHA-256 of the file:          ${original}`)
console.log(`SHA-256 of the decoded bytes: ${decoded}`)
console.log(decoded === original ? 'The digests agree.' : 'The digests differ.')
process.exitCode = decoded === original ? 0 : 1
