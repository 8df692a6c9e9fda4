import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'

/** Starts the demo's server. Resolves to the `url` that it prints, its output `lines` so far, and a `stop` function. */
export async function startDemo(port = 0) {
  const server = spawn(process.execPath, ['examples/web/serve.js'], {
    env: { ...process.env, PORT: port },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exited = once(server, 'exit')
  const stop = async () => {
    server.kill()
    await exited
  }
  const lines = []
  for await (const line of createInterface(server.stdout)) {
    lines.push(line)
    const [url] = line.match(/http:\S+/) ?? []
    if (url) return { url, lines, stop }
  }
  throw new Error('The demo server exited before it printed its URL')
}
