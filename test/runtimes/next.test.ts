import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { seededBytes } from '../support/common.js'
import { projectWithTarball, tool } from './consumer.ts'

const root = projectWithTarball()
const path = (name) => join(root, name)
const NEXT = path('node_modules/next/dist/bin/next')

const IMPORTS = {
  import: "import { Base64 } from 'basefeed'; import { createDecodeStream, encodeFile } from 'basefeed/node'",
  require:
    "const { Base64 } = require('basefeed'); const { createDecodeStream, encodeFile } = require('basefeed/node')",
}
const HANDLER = `export async function POST(request) {
  const { source, destination } = await request.json()
  const written = await encodeFile(source, destination, Base64.Default, { threads: 2 })
  const chunks = await createDecodeStream(Base64.Default).end('a2l3aQ==').toArray()
  return Response.json({ written, decoded: chunks.join('') })
}`

/** Copies a package and its dependencies into the project, because Next's bundler follows no link that leads outside. */
function copyPackage(name) {
  const copy = path(`node_modules/${name}`)
  if (existsSync(copy) || !existsSync(tool(name))) return
  cpSync(tool(name), copy, { recursive: true })
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(copy, 'package.json'), 'utf8'))
  for (const other of Object.keys({ ...dependencies, ...optionalDependencies })) copyPackage(other)
}

/** Starts the built app, and returns its URL. */
async function startServer() {
  const server = spawn(process.execPath, [NEXT, 'start', '--hostname', '127.0.0.1', '--port', '0'], { cwd: root })
  const exit = once(server, 'exit')
  onTestFinished(async () => {
    server.kill()
    await exit
  })
  let output = ''
  server.stdout.on('data', (chunk) => {
    output += chunk
  })
  await vi.waitFor(() => expect(output).toContain('Ready'), 60_000)
  return output.match(/http:\/\/127\.0\.0\.1:\d+/)[0]
}

test('Next builds and serves routes that use basefeed/node, with no configuration', async () => {
  vi.stubEnv('NEXT_TELEMETRY_DISABLED', '1')
  vi.stubEnv('NODE_ENV', 'production')
  for (const name of ['next', 'react', 'react-dom']) copyPackage(name)
  for (const [route, imports] of Object.entries(IMPORTS)) {
    mkdirSync(path(`app/${route}`), { recursive: true })
    writeFileSync(path(`app/${route}/route.js`), `${imports}\n${HANDLER}`)
  }
  const { status, stdout, stderr } = spawnSync(process.execPath, [NEXT, 'build'], { cwd: root, encoding: 'utf8' })
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: expect.stringContaining('Turbopack'), stderr: '' })

  const data = Buffer.from(seededBytes(3 << 20))
  writeFileSync(path('data'), data)
  const address = await startServer()
  for (const route of Object.keys(IMPORTS)) {
    const body = JSON.stringify({ source: path('data'), destination: path(`${route}.txt`) })
    const response = await fetch(`${address}/${route}`, { method: 'POST', body })
    expect(await response.json()).toEqual({ written: 4 << 20, decoded: 'kiwi' })
    expect(readFileSync(path(`${route}.txt`), 'latin1') === data.toString('base64')).toBe(true)
  }
})
