// A minimal client for Marionette, Firefox's built-in WebDriver server. Playwright needs its own build of Firefox.
import { spawn } from 'node:child_process'
import { on, once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { connect } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'

/** Parses Marionette's messages, each of which is `<byte length>:<JSON>`. */
async function* readMessages(socket) {
  let pending = Buffer.alloc(0)
  for await (const chunk of socket) {
    pending = Buffer.concat([pending, chunk])
    for (let colon = pending.indexOf(':'); colon >= 0; colon = pending.indexOf(':')) {
      const end = colon + 1 + Number(pending.toString('ascii', 0, colon))
      if (end > pending.length) break
      yield JSON.parse(pending.toString('utf8', colon + 1, end))
      pending = pending.subarray(end)
    }
  }
}

/** Waits for the port that Firefox logs, and resolves to a function that sends one command at a time. */
async function connectTo(firefox) {
  let port
  for await (const [line] of on(createInterface(firefox.stdout), 'line', { close: ['close'] })) {
    port = line.match(/Listening on port (\d+)/)?.[1]
    if (port) break
  }
  if (!port) throw new Error('Firefox exited before Marionette started')
  const socket = connect(Number(port), '127.0.0.1')
  const messages = readMessages(socket)
  // The first message is a greeting.
  await messages.next()
  let id = 0
  return async (command, parameters = {}) => {
    const request = JSON.stringify([0, ++id, `WebDriver:${command}`, parameters])
    socket.write(`${Buffer.byteLength(request)}:${request}`)
    const [, , error, result] = (await messages.next()).value
    if (error) throw new Error(`${command}: ${error.error}: ${error.message}`)
    return result?.value
  }
}

/** Starts a headless Firefox that saves to the `downloads` directory. FIREFOX overrides the executable. */
export async function launchFirefox() {
  const profile = mkdtempSync(join(tmpdir(), 'basefeed-firefox-'))
  const downloads = join(profile, 'downloads')
  mkdirSync(downloads)
  const preferences = {
    'marionette.port': 0,
    // Without DNS, Firefox can reach only the page under test.
    'network.dns.disabled': true,
    'browser.download.folderList': 2,
    'browser.download.dir': downloads,
    'browser.download.alwaysOpenPanel': false,
  }
  const lines = Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
  writeFileSync(join(profile, 'user.js'), lines.join(''))
  const args = ['--headless', '--no-remote', '--marionette', '--profile', profile]
  const firefox = spawn(process.env.FIREFOX ?? 'firefox-esr', args, {
    stdio: ['ignore', 'pipe', 'ignore'],
    env: { ...process.env, HOME: profile },
  })
  await once(firefox, 'spawn')
  const exited = once(firefox, 'exit')
  async function close() {
    firefox.kill()
    await exited
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 })
  }
  try {
    const send = await connectTo(firefox)
    await send('NewSession')
    return { send, downloads, close }
  } catch (error) {
    await close()
    throw error
  }
}
