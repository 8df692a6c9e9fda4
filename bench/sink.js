// A stream of Base64 into SHA-256: `decodeBufferedAsync` compared with a `pipeline` through `createDecodeStream`.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { fileURLToPath } from 'node:url'
import { Base64, decodeBufferedAsync } from 'basefeed'
import { createDecodeStream } from 'basefeed/node'
import { median, ratioName, seededBytes, sizeName, tableHead, tableRow } from './measure.js'

const SELF = fileURLToPath(import.meta.url)
const CHUNK_SIZES = [1 << 10, 64 << 10]
const TIMED_SIZE = 8 << 20
const ROUNDS = 21
const PEAK_SIZES = [128 << 20, 1 << 30]

const OURS = {
  '`decodeBufferedAsync`': (source, hash) => decodeBufferedAsync(source, Base64.Default, hash),
  '`decodeBufferedAsync`, 64 KiB buffer': (source, hash) =>
    decodeBufferedAsync(source, Base64.Default, new Uint8Array(64 << 10), hash),
}
const piped = (source, hash) => pipeline(source, createDecodeStream(Base64.Default), hash)
const WAYS = { ...OURS, '`pipeline`': piped }

/** Each source repeats one chunk until it has produced `size` characters. */
const SOURCES = {
  'a Node stream'(chunk, size) {
    return new Readable({
      read() {
        this.push(size > 0 ? chunk : null)
        size -= chunk.length
      },
    })
  },
  'a web stream'(chunk, size) {
    return new ReadableStream({
      pull(controller) {
        if (size > 0) controller.enqueue(chunk)
        else controller.close()
        size -= chunk.length
      },
    })
  },
}

const chunkOf = (size) => Buffer.from(Buffer.from(seededBytes((size / 4) * 3)).toString('base64'))

async function hashed(way, source) {
  const hash = createHash('sha256')
  const start = performance.now()
  await way(source, hash)
  return { ms: performance.now() - start, digest: hash.digest('hex') }
}

async function ratio(way, from, chunkSize) {
  const chunk = chunkOf(chunkSize)
  const run = (each) => hashed(each, SOURCES[from](chunk, TIMED_SIZE))
  const ratios = []
  for (let round = 0; round < ROUNDS; round++) {
    const [ours, theirs] = [await run(WAYS[way]), await run(piped)]
    if (ours.digest !== theirs.digest) throw new Error('The digests differ')
    ratios.push(theirs.ms / ours.ms)
  }
  return ratioName(median(ratios))
}

async function peak(way, from, size) {
  await hashed(WAYS[way], SOURCES[from](chunkOf(64 << 10), size))
  return `${Math.round(process.resourceUsage().maxRSS / 1024)} MiB`
}

/** Each cell has a process of its own, since a `pipeline` slows down once it has been used with several kinds of source. */
function printTable(title, ways, probe, sizes) {
  console.log(tableHead([title, 'From', ...sizes.map(sizeName)]))
  for (const way of Object.keys(ways)) {
    for (const from of Object.keys(SOURCES)) {
      const cell = (size) => execFileSync(process.execPath, [SELF, probe, way, from, size], { encoding: 'utf8' })
      console.log(tableRow([way, from, ...sizes.map(cell)]))
    }
  }
}

export const speed = () => printTable('Compared with a `pipeline`, by chunk size', OURS, 'ratio', CHUNK_SIZES)
export const memory = () => printTable('Peak memory, by the size of the text', WAYS, 'peak', PEAK_SIZES)

if (process.argv[1] === SELF) {
  const [probe, way, from, size] = process.argv.slice(2)
  process.stdout.write(await { ratio, peak }[probe](way, from, Number(size)))
}
