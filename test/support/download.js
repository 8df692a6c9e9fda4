// Streams real `fetch` responses from download-server.js into a sink. This file runs in Node and in browsers.
import { describeError, hex } from './common.js'

async function digestOf(buffered, source, codec) {
  const chunks = []
  const count = await buffered(source, codec, new Uint8Array(5000), (chunk) => chunks.push(chunk.slice()))
  const whole = await new Blob(chunks).arrayBuffer()
  return [count, hex(new Uint8Array(await crypto.subtle.digest('SHA-256', whole)))]
}

function failingSink() {
  throw new Error('the sink failed')
}

export async function download({ Base64: { Mime }, decodeBufferedAsync, encodeBufferedAsync }, url) {
  const bodyOf = async (path) => (await fetch(url + path)).body
  const notIterable = Object.assign(await bodyOf('/text'), { [Symbol.asyncIterator]: undefined })
  const fail = async (path, sink, describe) => decodeBufferedAsync(await bodyOf(path), Mime, sink).catch(describe)
  return {
    notIterable: await digestOf(decodeBufferedAsync, notIterable, Mime),
    decoded: await digestOf(decodeBufferedAsync, await bodyOf('/text'), Mime),
    blob: await digestOf(decodeBufferedAsync, await (await fetch(`${url}/text`)).blob(), Mime),
    encoded: await digestOf(encodeBufferedAsync, await bodyOf('/data'), Mime),
    badText: await fail('/endless-bad', () => {}, describeError),
    badSink: await fail('/endless', failingSink, (error) => error.message),
  }
}
