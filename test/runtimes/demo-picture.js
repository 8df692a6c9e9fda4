// Retakes docs/demo.png. After a build and `npm ci --prefix test/runtimes`: node test/runtimes/demo-picture.js
import { openDemo, settled } from './demo-page.js'

const { page, close } = await openDemo()
try {
  await page.setViewportSize({ width: 860, height: 480 })
  await page.getByLabel('Decode').check()
  const text = btoa('Paste text or drop a file, and see the result as you type. Bad text is marked where it fails')
  await page.getByLabel('Input').fill(text.replaceAll('=', '%3D'))
  await settled(page)
  await page.screenshot({ path: 'docs/demo.png', fullPage: true })
} finally {
  await close()
}
