import { readFileSync } from 'node:fs'
import { json } from 'node:stream/consumers'
import { describe, expect, onTestFinished, test } from 'vitest'
import { seededBytes } from '../support/common.js'
import { reportWith, SIMD, STANDARD, VECTORS } from '../support/expected.js'
import { newFolder } from '../support/folder.js'
import { openInChromium, openInFirefox, serve } from './browser-tools.js'

describe.each([
  ['Chromium', openInChromium],
  ['Firefox', openInFirefox],
])('%s', (_, open) => {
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
  const plain = reportWith(STANDARD, { violations: 0 })

  test('before and after enableSimd', async () => {
    const after = reportWith({ ...SIMD, ...STANDARD }, { violations: 0 })
    expect(await reportOf()).toEqual({ before: plain, hasSimd: true, after })
  })

  test("under script-src 'self', only enableSimd raises a violation", async () => {
    const report = await reportOf({ 'content-security-policy': "script-src 'self'" })
    expect(report).toEqual({ before: plain, hasSimd: false, after: { ...plain, violations: 1 } })
  })
})

test('the example page encodes a file, decodes it again, and shows an error', async () => {
  const data = Buffer.from(seededBytes(3_000_000))
  const { path } = newFolder({ 'photo.jpg': data })
  const server = await serve()
  onTestFinished(server.close)
  const { page, close } = await openInChromium(`${server.url}/examples/web/`)
  onTestFinished(close)
  const submit = async (file, action) => {
    await page.getByLabel('File').setInputFiles(file)
    await page.getByRole('button', { name: action }).click()
  }
  const save = async (name) => {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('link', { name: `Save ${name}`, exact: true }).click(),
    ])
    await download.saveAs(path(name))
    return readFileSync(path(name))
  }

  await page.getByLabel('Codec').selectOption('Base64.UrlSafe')
  await submit(path('photo.jpg'), 'Encode')
  expect(String(await save('photo.jpg.txt')) === data.toString('base64url')).toBe(true)
  expect(await page.locator('progress').evaluate((bar) => bar.position)).toBe(1)
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT })
  await submit(path('photo.jpg.txt'), 'Decode')
  expect((await save('photo.jpg')).equals(data)).toBe(true)
  await submit({ name: 'bad.txt', mimeType: 'text/plain', buffer: Buffer.from('a2*') }, 'Decode')
  await page.getByText("invalid character '*' at position 2").waitFor()
})
