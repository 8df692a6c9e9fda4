// The test hooks and user actions that the demo's Chromium tests share.
import { readFileSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { crc32, deflateSync } from 'node:zlib'
import { afterAll, afterEach, beforeEach, expect } from 'vitest'
import { seededBytes } from '../support/common.js'
import { openDemo, waitForResult } from './demo-page.js'

export const PNG = readFileSync('docs/demo.png')
export const PAYLOAD = '{"sub":"42"}'

export const createJwt = (payload) =>
  ['{"alg":"HS256"}', payload, seededBytes(32)].map((part) => Buffer.from(part).toString('base64url')).join('.')

function pngChunk(type, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)])
  chunk.writeUInt32BE(data.length)
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4)
  return chunk
}

/** Returns an uncompressed black square. From a `width` of 400, its Base64 is too long for the demo's text area. */
export function createPng(width) {
  const header = Buffer.from('00000000000000000800000000', 'hex')
  header.writeUInt32BE(width, 0)
  header.writeUInt32BE(width, 4)
  const rows = deflateSync(Buffer.alloc((width + 1) * width), { level: 0 })
  const chunks = [pngChunk('IHDR', header), pngChunk('IDAT', rows), pngChunk('IEND', Buffer.alloc(0))]
  return Buffer.concat([PNG.subarray(0, 8), ...chunks])
}

/** Starts a browser for the calling test file. Each test gets a reloaded page, and fails if the page throws. */
export async function setUpDemo() {
  const { page, url, close } = await openDemo()
  const errors = []
  page.on('pageerror', (error) => errors.push(error))
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
  afterAll(close)
  beforeEach(async () => {
    await page.setViewportSize({ width: 1000, height: 700 })
    await open()
  })
  afterEach(() => expect(errors.splice(0)).toEqual([]))

  async function open(hash = '') {
    // Changing only the hash would not reload the page.
    await page.goto('about:blank')
    await page.goto(url + hash)
    await waitForResult(page)
  }

  const input = page.getByLabel('Input')
  const button = (name) => page.getByRole('button', { name, exact: true })
  const mode = (name) => page.getByRole('radio', { name })
  const selectedReading = () => page.getByRole('button', { pressed: true }).textContent()
  const textsOf = (...selectors) => Promise.all(selectors.map((selector) => page.locator(selector).textContent()))
  const focusedId = () => page.evaluate(() => document.activeElement.id)

  async function output() {
    await waitForResult(page)
    return page.locator('#output').inputValue()
  }

  async function enter(text) {
    await input.fill(text)
    return output()
  }

  /** Pastes with the keyboard, into whatever has focus. */
  async function paste(text) {
    await page.evaluate((text) => navigator.clipboard.writeText(text), text)
    await page.keyboard.press('ControlOrMeta+V')
    return output()
  }

  async function decode(text) {
    await mode('Decode').check()
    return enter(text)
  }

  async function openFile(file) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Open a file').click()])
    await chooser.setFiles(file)
  }

  async function download() {
    const [saved] = await Promise.all([page.waitForEvent('download'), button('Download').click()])
    return { name: saved.suggestedFilename(), bytes: await buffer(await saved.createReadStream()) }
  }

  async function copy(name) {
    await button(name).click()
    await page.getByText('Copied').waitFor()
    return page.evaluate(() => navigator.clipboard.readText())
  }

  return {
    page,
    url,
    input,
    button,
    mode,
    open,
    enter,
    paste,
    decode,
    output,
    openFile,
    download,
    copy,
    selectedReading,
    focusedId,
    textsOf,
  }
}
