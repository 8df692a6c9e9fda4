// Node streams in small chunks, where the cost of each chunk is what counts.
import { once } from 'node:events'
import { Base64Decode, Base64Encode } from 'base64-stream'
import { createDecodeStream, createEncodeStream } from '../dist/node.js'
import { median, ratioName, seededBytes, tableHead, tableRow } from './measure.js'

const CHUNK_SIZE = 1024
const ROUNDS = 31

function chunksOf(bytes) {
  const count = Math.ceil(bytes.length / CHUNK_SIZE)
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * CHUNK_SIZE, (i + 1) * CHUNK_SIZE))
}

async function timed(stream, chunks, expected) {
  const pieces = []
  const start = performance.now()
  stream.on('data', (piece) => pieces.push(piece))
  for (const chunk of chunks) if (!stream.write(chunk)) await once(stream, 'drain')
  await once(stream.end(), 'end')
  const ms = performance.now() - start
  if (!Buffer.concat(pieces.map((piece) => Buffer.from(piece))).equals(expected))
    throw new Error('A stream gave the wrong result')
  return ms
}

export async function run({ Base64 }) {
  const data = Buffer.from(seededBytes(4 << 20))
  const text = Buffer.from(data.toString('base64'))
  console.log(tableHead(['Node streams, in chunks of 1 KiB', 'Beside base64-stream']))
  for (const [work, ours, Theirs, input, output] of [
    ['Base64 encode', createEncodeStream, Base64Encode, data, text],
    ['Base64 decode', createDecodeStream, Base64Decode, text, data],
  ]) {
    const chunks = chunksOf(input)
    const ratios = []
    for (let round = 0; round < ROUNDS; round++) {
      const ourTime = await timed(ours(Base64.Default), chunks, output)
      ratios.push((await timed(new Theirs(), chunks, output)) / ourTime)
    }
    console.log(tableRow([work, ratioName(median(ratios))]))
  }
}
