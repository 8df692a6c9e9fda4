import { json } from 'node:stream/consumers'
import { describe, expect, onTestFinished, test } from 'vitest'
import { reportWith, SIMD, STANDARD, VECTORS } from '../support/expected.ts'
import { openInChromium, openInFirefox, openInWebKit, serve } from './browser-tools.js'

describe.each([
  ['Chromium', openInChromium, {}, 1],
  ['Firefox', openInFirefox, { bigIntLimit: 128 << 10 }, 1],
  // WebKit blocks the compilation of WebAssembly, but dispatches no violation event.
  ['WebKit', openInWebKit, { bigIntLimit: 128 << 10, buffers: ['ordinary', 'resizable'] }, 0],
])('%s', (_, open, limits, violationsBySimd) => {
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
  const withoutSimd = reportWith(STANDARD, { violations: 0, ...limits })

  test('before and after enableSimd', async () => {
    const after = reportWith({ ...SIMD, ...STANDARD }, { violations: 0, ...limits })
    expect(await reportOf()).toEqual({ before: withoutSimd, hasSimd: true, after })
  })

  test("under script-src 'self', only enableSimd raises a violation", async () => {
    const report = await reportOf({ 'content-security-policy': "script-src 'self'" })
    expect(report).toEqual({
      before: withoutSimd,
      hasSimd: false,
      after: { ...withoutSimd, violations: violationsBySimd },
    })
  })
})
