// Uploads to a real HTTP server, including ones that stall.
import { createHash } from 'node:crypto'
import { getEventListeners, once } from 'node:events'
import { createWriteStream, readdirSync, readlinkSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { createServer, request as httpRequest } from 'node:http'
import { pipeline } from 'node:stream/promises'
import { Base64, decodeBufferedAsync, EncoderByteStream } from 'basefeed'
import { createDecodeStream } from 'basefeed/node'
import { describe, expect, onTestFinished, test } from 'vitest'
import { seededBytes } from '../support/common.js'
import { newFolder } from '../support/folder.ts'

const codec = Base64.Default
const data = seededBytes(300_001)
const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex')

async function serve(handler) {
  const server = createServer(handler)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    connectionCount: () => new Promise((resolve) => server.getConnections((_, count) => resolve(count))),
  }
}

/** Lists the files in `directory` that this process has open. Only Linux reports them. */
function openFilesIn(directory) {
  if (process.platform !== 'linux') return []
  const targetOf = (fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`)
    } catch {
      return ''
    }
  }
  return readdirSync('/proc/self/fd')
    .map(targetOf)
    .filter((path) => path.startsWith(directory))
}

const RECEIVERS = {
  async decodeBufferedAsync(request, path, signal) {
    const file = await open(path, 'w')
    try {
      await decodeBufferedAsync(request, codec, { signal }, (chunk) => file.appendFile(chunk))
    } finally {
      await file.close()
    }
  },
  createDecodeStream: (request, path, signal) =>
    pipeline(request, createDecodeStream(codec, { signal }), createWriteStream(path)),
}

describe.each(Object.entries(RECEIVERS))('a server that uses %s', (_, receive) => {
  async function startServer() {
    const folder = newFolder({ upload: '' })
    const controller = new AbortController()
    const requests = []
    const { url, connectionCount } = await serve(async (request, response) => {
      requests.push(request)
      const error = await receive(request, folder.path('upload'), controller.signal).catch((thrown) => thrown)
      response.writeHead(error?.name === 'AbortError' ? 408 : error ? 400 : 200, { connection: 'close' }).end()
    })
    const resources = async () => ({
      listeners: getEventListeners(controller.signal, 'abort').length,
      files: openFilesIn(folder.root).length,
      requests: requests.filter((request) => !request.destroyed).length,
      connections: await connectionCount(),
    })
    const expectResources = (expected) => expect.poll(resources, { timeout: 20_000 }).toEqual(expected)
    return { url, folder, controller, expectResources }
  }
  const NONE = { listeners: 0, files: 0, requests: 0, connections: 0 }

  /** Sends part of a body, and resolves once the server is waiting for the rest. */
  async function startStalledUpload({ url, folder, expectResources }) {
    const client = httpRequest(url, { method: 'POST' }).on('error', () => {})
    client.write(codec.encode(data.subarray(0, 3 * 8192)))
    await expect.poll(() => folder.read('upload').length, { timeout: 20_000 }).toBe(3 * 8192)
    await expectResources({ listeners: 1, files: process.platform === 'linux' ? 1 : 0, requests: 1, connections: 1 })
    return client
  }

  test('receives a fetch whose body is an EncoderByteStream', async () => {
    const { url, folder, expectResources } = await startServer()
    const body = new Blob([data]).stream().pipeThrough(new EncoderByteStream(codec))
    const { status } = await fetch(url, { method: 'POST', body, duplex: 'half' })
    expect([status, sha256(folder.read('upload'))]).toEqual([200, sha256(data)])
    await expectResources(NONE)
  })

  test('can respond to a stalled client after an abort, and releases everything', async () => {
    const server = await startServer()
    const client = await startStalledUpload(server)
    server.controller.abort()
    const [response] = await once(client, 'response')
    expect(response.resume().statusCode).toBe(408)
    await server.expectResources(NONE)
  })

  test('releases everything if the client disconnects', async () => {
    const server = await startServer()
    const client = await startStalledUpload(server)
    client.destroy()
    await server.expectResources(NONE)
  })
})

test.each([
  ['fetch', async (url) => (await fetch(url)).body],
  ['node:http', async (url) => (await once(httpRequest(url).end(), 'response'))[0]],
])('aborting a stalled download from %s closes its connection', async (_, download) => {
  let closed
  const { url } = await serve((request, response) => {
    closed = new Promise((resolve) => request.socket.on('close', resolve))
    response.write('a2l3aXMh')
  })
  const body = await download(url)
  const controller = new AbortController()
  const sink = () => void setImmediate(() => controller.abort('stop'))
  await expect(decodeBufferedAsync(body, codec, { signal: controller.signal, maxBufSize: 6 }, sink)).rejects.toBe(
    'stop',
  )
  await closed
  expect([Boolean(body.locked), getEventListeners(controller.signal, 'abort')]).toEqual([false, []])
})
