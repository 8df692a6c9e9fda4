import { openInChromium, serve } from './browser-tools.js'

/** Opens the demo page in Chromium. `routes` stand in for files of the repository. */
export async function openDemo(routes) {
  const server = await serve(routes)
  const url = `${server.url}/examples/web/`
  const { page, close } = await openInChromium(url)
  return {
    page,
    url,
    async close() {
      await close()
      server.close()
    },
  }
}

/** Waits until the page shows the outcome of its latest input. */
export const settled = (page) => page.locator('#output[aria-busy=false]').waitFor()
