import { json } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { openInChromium, openInFirefox, serve } from './browser-tools.js'

test.each([
  ['Chromium', openInChromium],
  ['Firefox', openInFirefox],
])('in %s, Base64.Web reads as atob does, and decodeDataUrl as fetch does', async (_, open) => {
  let deliver
  const delivered = new Promise((resolve) => (deliver = resolve))
  const server = await serve({
    '/': () => '<!doctype html><script type="module" src="/test/runtimes/beside-the-web.js"></script>',
    '/report': async (request) => deliver(await json(request)) ?? '',
  })
  onTestFinished(server.close)
  onTestFinished((await open(server.url)).close)
  const report = await delivered
  for (const { read, refused, differences } of [report.atob, report.fetch]) {
    expect(differences.slice(0, 5)).toEqual([])
    expect(Math.min(read, refused)).toBeGreaterThan(500)
  }
})
