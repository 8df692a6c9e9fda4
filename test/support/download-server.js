// Serves what `download.js` fetches, on the loopback address.
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import { setTimeout } from 'node:timers/promises'
import { seededBytes } from './common.js'

const data = Buffer.from(seededBytes(1_000_001))
const text = Buffer.from(data.toString('base64').replace(/.{76}(?=.)/g, '$&\r\n'))
const digestOf = (bytes) => [bytes.length, createHash('sha256').update(bytes).digest('hex')]

export const DOWNLOADED = {
  notIterable: digestOf(data),
  decoded: digestOf(data),
  blob: digestOf(data),
  encoded: digestOf(text),
  badText: 'INVALID_CHARACTER at 100000',
  badSink: 'the sink failed',
}

const BODIES = { '/data': data, '/text': text, '/endless': text, '/endless-bad': Buffer.from(`${'A'.repeat(1e5)}*`) }
/** This is a prime, so that chunks end inside groups and line breaks. */
const CHUNK_SIZE = 10_007

/** The server never ends an endless response, so `hungUp` lists the paths of those that the client has cancelled. */
export async function serveDownloads() {
  const hungUp = []
  const server = createServer(async ({ url: path }, response) => {
    const isEndless = path.startsWith('/endless')
    if (isEndless) response.on('close', () => hungUp.push(path))
    response.writeHead(200, { 'access-control-allow-origin': '*', 'content-type': 'application/octet-stream' })
    const body = BODIES[path] ?? []
    for (let offset = 0; offset < body.length; offset += CHUNK_SIZE) {
      await new Promise((resolve) => response.write(body.subarray(offset, offset + CHUNK_SIZE), resolve))
    }
    // Firefox does not close a cancelled connection while the server sends nothing.
    while (isEndless && !response.destroyed) {
      response.write('AAAA')
      await setTimeout(20)
    }
    response.end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${server.address().port}`, hungUp, close: () => server.close().closeAllConnections() }
}
