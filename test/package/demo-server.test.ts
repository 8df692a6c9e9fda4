import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readFileSync } from 'node:fs'
import { createServer, get } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { startDemo } from '../support/demo-server.js'
import { newFolder } from '../support/folder.ts'

async function startForTest(port) {
  const demo = await startDemo(port)
  onTestFinished(demo.stop)
  return demo
}

/** Sends the path unchanged; `fetch` would normalize it. */
async function requestStatus(url, path) {
  const [response] = await once(get(url, { path }), 'response')
  return response.resume().statusCode
}

test('serves the page and the library bundle on the loopback address', async () => {
  const { url } = await startForTest()
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/)
  for (const [path, file, type] of [
    ['?from=search', 'examples/web/index.html', 'text/html'],
    ['style.css', 'examples/web/style.css', 'text/css'],
    ['dist/basefeed.min.js', 'dist/basefeed.min.js', 'text/javascript'],
  ]) {
    const response = await fetch(url + path)
    expect(response.headers.get('content-type')).toContain(type)
    expect(await response.text()).toBe(readFileSync(file, 'utf8'))
  }
})

test('responds with 404 to any other path', async () => {
  const { url } = await startForTest()
  for (const path of ['/package.json', '/../../package.json', '/dist/index.js', '/dist/', '/serve.js', '/%', '//'])
    expect([path, await requestStatus(url, path)]).toEqual([path, 404])
})

test('falls back to a free port if the requested one is in use', async () => {
  const other = createServer()
  await once(other.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void other.close())
  const { port } = other.address()
  const { url, lines } = await startForTest(port)
  expect(lines[0]).toContain(`Port ${port} is in use`)
  expect(Number(new URL(url).port)).not.toBe(port)
  expect(await requestStatus(url, '/')).toBe(200)
})

test('explains how to build the library if it is missing', () => {
  const { path } = newFolder({ 'package.json': '{ "type": "module" }' })
  cpSync('examples/web', path('examples/web'), { recursive: true })
  const options = { encoding: 'utf8', env: { ...process.env, PORT: '0' }, timeout: 30_000 }
  const { status, stderr } = spawnSync(process.execPath, [path('examples/web/serve.js')], options)
  expect([status, stderr]).toEqual([1, expect.stringContaining('npm run build')])
})
