import { startDemo } from '../support/demo-server.js'
import { openInChromium } from './browser-tools.js'

/** Opens the demo in Chromium, from the server that `npm run demo` starts. */
export async function openDemo() {
  const { url, stop } = await startDemo()
  try {
    const { page, close } = await openInChromium(url)
    return { page, url, close: () => close().finally(stop) }
  } catch (error) {
    await stop()
    throw error
  }
}

/** Waits until the page shows the result of its latest input. */
export const waitForResult = (page) => page.locator('#result[aria-busy=false]').waitFor({ state: 'attached' })
