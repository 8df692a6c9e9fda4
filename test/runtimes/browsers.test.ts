import { json } from 'node:stream/consumers'
import { describe, expect, onTestFinished, test } from 'vitest'
import { reportWith, SIMD, STANDARD, VECTORS } from '../support/expected.ts'
import { openInChromium, openInFirefox, serve } from './browser-tools.js'

describe.each([
  ['Chromium', openInChromium, 'none'],
  ['Firefox', openInFirefox, 128 << 10],
])('%s', (_, open, bigIntCap) => {
  async function reportOf(headers) {
    let deliver
    const report = new Promise((resolve) => (deliver = resolve))
    const routes = {
      '/': () => '<!doctype html><script type="module" src="/test/runtimes/in-browser.js"></script>',
      '/vectors': () => JSON.stringify(VECTORS),
      '/report': async (request) => deliver(await json(request)) ?? '',
    }
    const server = await serve(routes, headers)
    onTestFinished(server.close)
    onTestFinished((await open(server.url)).close)
    return report
  }
  const plain = reportWith(STANDARD, { violations: 0, bigIntCap })

  test('before and after enableSimd', async () => {
    const after = reportWith({ ...SIMD, ...STANDARD }, { violations: 0, bigIntCap })
    expect(await reportOf()).toEqual({ before: plain, hasSimd: true, after })
  })

  test("under script-src 'self', only enableSimd raises a violation", async () => {
    const report = await reportOf({ 'content-security-policy': "script-src 'self'" })
    expect(report).toEqual({ before: plain, hasSimd: false, after: { ...plain, violations: 1 } })
  })
})
