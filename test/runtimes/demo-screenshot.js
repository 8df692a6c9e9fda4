// Regenerates docs/demo.png. After a build and `npm ci --prefix test/runtimes`: node test/runtimes/demo-screenshot.js
// Then compress it, since it ships in the package: pngquant --force --strip --nofs --ext .png 64 docs/demo.png
import { createHash } from 'node:crypto'
import { openDemo, waitForResult } from './demo-page.js'

const { page, close } = await openDemo()
try {
  await page.setViewportSize({ width: 860, height: 520 })
  const parts = ['{"alg":"HS256"}', '{"name":"Kiwi","admin":false}', createHash('sha256').update('kiwi').digest()]
  await page.getByLabel('Input').fill(parts.map((part) => Buffer.from(part).toString('base64url')).join('.'))
  await waitForResult(page)
  await page.screenshot({ path: 'docs/demo.png', fullPage: true })
} finally {
  await close()
}
