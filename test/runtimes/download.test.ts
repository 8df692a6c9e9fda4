import { json } from 'node:stream/consumers'
import { expect, onTestFinished, test } from 'vitest'
import { DOWNLOADED, serveDownloads } from '../support/download-server.js'
import { openInChromium, openInFirefox, openInWebKit, serve } from './browser-tools.js'

const pageFor = (url) => `<!doctype html><script type="module">
  import * as lib from '/dist/index.js'
  import { download } from '/test/support/download.js'
  fetch('/report', { method: 'POST', body: JSON.stringify(await download(lib, '${url}').catch(String)) })
</script>`

test.each([
  ['Chromium', openInChromium],
  ['Firefox', openInFirefox],
  ['WebKit', openInWebKit],
])('in %s, the body of a fetch goes into a sink, and is cancelled after a failure', async (_, open) => {
  const { url, hungUp, close } = await serveDownloads()
  onTestFinished(close)
  let deliver
  const report = new Promise((resolve) => (deliver = resolve))
  const server = await serve({
    '/': () => pageFor(url),
    '/report': async (request) => deliver(await json(request)) ?? '',
  })
  onTestFinished(server.close)
  onTestFinished((await open(server.url)).close)
  expect(await report).toEqual(DOWNLOADED)
  await expect.poll(() => hungUp.toSorted(), { timeout: 30_000 }).toEqual(['/endless', '/endless-bad'])
})
