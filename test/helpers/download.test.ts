import * as lib from 'basefeed'
import { expect, onTestFinished, test } from 'vitest'
import { download } from '../support/download.js'
import { DOWNLOADED, serveDownloads } from '../support/download-server.js'

test('the body of a fetch is decoded into a sink, and is cancelled after a failure', async () => {
  const { url, hungUp, close } = await serveDownloads()
  onTestFinished(close)
  expect(await download(lib, url)).toEqual(DOWNLOADED)
  await expect.poll(() => hungUp.toSorted(), { timeout: 30_000 }).toEqual(['/endless', '/endless-bad'])
})
