// Serves the demo on the loopback address. Set PORT to use a port other than 8064.
import { once } from 'node:events'
import { existsSync, readdirSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { extname } from 'node:path'

const HOST = '127.0.0.1'
const LIBRARY = new URL('../../dist/basefeed.min.js', import.meta.url)
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript' }

/** An allowlist, so that a request URL is never used as a file path. */
const FILES = new Map([
  ['/', new URL('index.html', import.meta.url)],
  ['/dist/basefeed.min.js', LIBRARY],
  ...readdirSync(new URL('.', import.meta.url))
    .filter((name) => extname(name) in TYPES && name !== 'serve.js')
    .map((name) => [`/${name}`, new URL(name, import.meta.url)]),
])

async function respond(request, response) {
  const file = FILES.get(request.url.split('?')[0])
  const body = file && (await readFile(file).catch(() => undefined))
  response.writeHead(body ? 200 : 404, {
    'content-type': `${body ? TYPES[extname(file.pathname)] : 'text/plain'}; charset=utf-8`,
    'cache-control': 'no-cache',
  })
  response.end(body ?? 'Not found')
}

async function listen(port) {
  const server = createServer(respond)
  try {
    await once(server.listen(port, HOST), 'listening')
    return server.address().port
  } catch (error) {
    if (error.code !== 'EADDRINUSE' || port === 0) throw error
    console.log(`Port ${port} is in use. Using a free port instead.`)
    return listen(0)
  }
}

try {
  if (!existsSync(LIBRARY)) throw new Error('the library is not built. Run `npm ci` and `npm run build`.')
  console.log(`The demo is at http://${HOST}:${await listen(Number(process.env.PORT || 8064))}/ (Ctrl+C stops it)`)
} catch (error) {
  console.error(`The demo cannot start: ${error.message}`)
  process.exitCode = 1
}
