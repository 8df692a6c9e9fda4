import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { extname, join } from 'node:path'
import { chromium } from 'playwright-core'

const TYPES = { '.js': 'text/javascript', '.css': 'text/css' }

/** Serves the working folder and `routes` on the loopback address. The headers allow SharedArrayBuffer. */
export async function serve(routes = {}, headers = {}) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost')
    const file = `.${pathname.replace(/\/$/, '/index.html')}`
    const body = await (routes[pathname]?.(request) ?? readFile(file).catch(() => undefined))
    response.writeHead(body === undefined ? 404 : 200, {
      'content-type': TYPES[extname(pathname)] ?? 'text/html; charset=utf-8',
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
      ...headers,
    })
    response.end(body)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() }
}

/** Opens `url`, and returns the page and a function that closes the browser. Set CHROMIUM to use another executable. */
export async function openInChromium(url) {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim()
  const browser = await chromium.launch({ executablePath, args: ['--disable-quic'] })
  const page = await browser.newPage()
  await page.goto(url)
  return { page, close: () => browser.close() }
}

/** Playwright drives only its own build of Firefox, so this only starts the browser with the URL. */
export async function openInFirefox(url) {
  const profile = mkdtempSync(join(tmpdir(), 'basefeed-firefox-'))
  // Disabling DNS keeps Firefox from contacting any named host.
  writeFileSync(join(profile, 'user.js'), 'user_pref("network.dns.disabled", true);\n')
  const args = ['--headless', '--no-remote', '--profile', profile, url]
  const firefox = spawn(process.env.FIREFOX ?? 'firefox-esr', args, {
    stdio: 'ignore',
    env: { ...process.env, HOME: profile },
  })
  await once(firefox, 'spawn')
  const exited = once(firefox, 'exit')
  return {
    async close() {
      firefox.kill()
      await exited
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}

/** Starts the MiniBrowser of Debian's WebKitGTK on a virtual display. Set WEBKIT to use another executable. */
export async function openInWebKit(url) {
  const home = mkdtempSync(join(tmpdir(), 'basefeed-webkit-'))
  const program = process.env.WEBKIT ?? '/usr/lib/x86_64-linux-gnu/webkit2gtk-4.1/MiniBrowser'
  // A separate process group lets one signal stop the display and every process of the browser.
  const options = { stdio: 'ignore', detached: true, env: { ...process.env, HOME: home, TMPDIR: home } }
  const launcher = spawn('xvfb-run', ['-a', program, url], options)
  await once(launcher, 'spawn')
  const exited = once(launcher, 'exit')
  return {
    async close() {
      process.kill(-launcher.pid)
      await exited
      rmSync(home, { recursive: true, force: true, maxRetries: 5 })
    },
  }
}
