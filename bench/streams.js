// Node streams with small chunks, where the overhead per chunk dominates, and the two web streams that encode.
import { once } from 'node:events'
import { Readable, Writable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { Base64Decode, Base64Encode } from 'base64-stream'
import { createDecodeStream, createEncodeStream } from 'basefeed/node'
import { median, ratioName, seededBytes, tableHead, tableRow, touch } from './measure.js'

const NODE_CHUNK_SIZE = 1024
/** This is the size in which Node reads a file. */
const WEB_CHUNK_SIZE = 65536
const ROUNDS = 31

function chunksOf(bytes, size) {
  const count = Math.ceil(bytes.length / size)
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size))
}

/** Each driver writes the chunks to a stream, and passes every output chunk to `onOutput`. */
const DRIVERS = {
  'In a `pipeline`'(stream, chunks, onOutput) {
    const write = (output, _encoding, done) => {
      onOutput(output)
      done()
    }
    return pipeline(Readable.from(chunks), stream, new Writable({ write }))
  },
  async 'By `write` alone'(stream, chunks, onOutput) {
    stream.on('data', onOutput)
    for (const chunk of chunks) if (!stream.write(chunk)) await once(stream, 'drain')
    await once(stream.end(), 'end')
  },
}

async function check(drive, stream, chunks, expected) {
  const outputs = []
  await drive(stream, chunks, (output) => outputs.push(Buffer.from(output)))
  if (!Buffer.concat(outputs).equals(expected)) throw new Error('A stream gave the wrong result')
}

async function timed(drive, stream, chunks) {
  const start = performance.now()
  await drive(stream, chunks, touch)
  return performance.now() - start
}

async function compareNodeStreams({ Base64 }) {
  const data = Buffer.from(seededBytes(4 << 20))
  const text = Buffer.from(data.toString('base64'))
  console.log(tableHead(['In chunks of 1 KiB, compared with base64-stream', ...Object.keys(DRIVERS)]))
  for (const [work, ours, Theirs, input, output] of [
    ['Base64 encode', createEncodeStream, Base64Encode, data, text],
    ['Base64 decode', createDecodeStream, Base64Decode, text, data],
  ]) {
    const chunks = chunksOf(input, NODE_CHUNK_SIZE)
    const cells = []
    for (const drive of Object.values(DRIVERS)) {
      for (const stream of [ours(Base64.Default), new Theirs()]) await check(drive, stream, chunks, output)
      const ratios = []
      for (let round = 0; round < ROUNDS; round++) {
        const ourTime = await timed(drive, ours(Base64.Default), chunks)
        ratios.push((await timed(drive, new Theirs(), chunks)) / ourTime)
      }
      cells.push(ratioName(median(ratios)))
    }
    console.log(tableRow([work, ...cells]))
  }
}

/** Pipes the chunks through a web stream, and returns the time that it took. */
async function timeWebStream(stream, chunks, onOutput = touch) {
  const start = performance.now()
  for await (const output of ReadableStream.from(chunks).pipeThrough(stream)) onOutput(output)
  return performance.now() - start
}

async function compareWebStreams({ Base64, EncoderByteStream, EncoderStream }) {
  const data = Buffer.from(seededBytes(16_000_000))
  const chunks = chunksOf(data, WEB_CHUNK_SIZE)
  for (const Stream of [EncoderByteStream, EncoderStream]) {
    let text = ''
    await timeWebStream(new Stream(Base64.Default), chunks, (output) => (text += Buffer.from(output)))
    if (text !== data.toString('base64')) throw new Error('A stream gave the wrong result')
  }
  const times = []
  const ratios = []
  for (let round = 0; round < ROUNDS; round++) {
    const time = await timeWebStream(new EncoderByteStream(Base64.Default), chunks)
    times.push(time)
    ratios.push((await timeWebStream(new EncoderStream(Base64.Default), chunks)) / time)
  }
  console.log(tableHead(['Base64 encode, in chunks of 64 KiB', 'Ratio', 'Time']))
  const name = '`EncoderByteStream`, 16 MB, compared with `EncoderStream`'
  console.log(tableRow([name, ratioName(median(ratios)), `${median(times).toFixed(1)} ms`]))
}

export async function run(lib) {
  await compareNodeStreams(lib)
  await compareWebStreams(lib)
}
