import { readFileSync } from 'node:fs'
import { buffer } from 'node:stream/consumers'
import { afterAll, afterEach, beforeEach, expect, onTestFinished, test } from 'vitest'
import { ALPHABETIC, seededBytes, WHOLE_NUMBERS } from '../support/common.js'
import { newFolder } from '../support/folder.ts'
import { openDemo, settled } from './demo-page.js'

const { page, url, close } = await openDemo()
const errors = []
page.on('pageerror', (error) => errors.push(error))
await page.context().grantPermissions(['clipboard-read', 'clipboard-write'])
afterAll(close)
beforeEach(async () => {
  await page.setViewportSize({ width: 1000, height: 700 })
  await page.goto(url)
})
afterEach(() => expect(errors.splice(0)).toEqual([]))

const input = page.getByLabel('Input')
const button = (name) => page.getByRole('button', { name, exact: true })
const focused = () => page.evaluate(() => document.activeElement.id)
const textsOf = (...ids) => Promise.all(ids.map((id) => page.locator(`#${id}`).textContent()))

async function shown() {
  await settled(page)
  return page.getByLabel('Result').inputValue()
}

async function decode(text) {
  await page.getByLabel('Decode').check()
  await input.fill(text)
  return shown()
}

async function choose(file) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button('Open a file').click()])
  await chooser.setFiles(file)
}

async function downloaded() {
  const [download] = await Promise.all([page.waitForEvent('download'), button('Download').click()])
  return { name: download.suggestedFilename(), bytes: await buffer(await download.createReadStream()) }
}

async function copied(name) {
  await button(name).click()
  await page.getByText('Copied').waitFor()
  return page.evaluate(() => navigator.clipboard.readText())
}

test('it lists every format, and one that the library gains', async () => {
  const listed = await page.locator('option').allTextContents()
  expect(listed).toEqual(expect.arrayContaining([...ALPHABETIC, ...WHOLE_NUMBERS]))
  expect(listed).not.toContain('UTF8')

  const later = await openDemo({
    '/dist/today.js': () => readFileSync('dist/index.js'),
    '/dist/index.js': () => `export * from './today.js'
      import { Hex } from './today.js'
      const named = (name) => new Hex.constructor(new Hex.config.constructor({}, { ...Hex.config.format, name }))
      export const Lone = named('Lone'), Family = { One: named('Family.One'), Two: named('Family.Two') }`,
  })
  onTestFinished(later.close)
  const added = (await later.page.locator('option').allTextContents()).filter((name) => !listed.includes(name))
  expect(added).toEqual(['Family.One', 'Family.Two', 'Lone'])
})

test('a key file and a data URL are read as they are pasted', async () => {
  expect(await decode('My key\n-----BEGIN KEY-----\na2l3aQ==\n-----END KEY-----\n')).toBe('kiwi')
  expect(await decode('data:text/plain;base64,ZmlnIQ%3D%3D')).toBe('fig!')
})

test('the result follows each key, and the focus stays', async () => {
  await input.pressSequentially('café')
  expect([await shown(), await focused()]).toEqual(['Y2Fmw6k=', 'input'])
  await page.getByLabel('Format').selectOption('Hex')
  expect(await shown()).toBe('636166c3a9')
  expect(await copied('Copy')).toBe('636166c3a9')
  expect(await downloaded()).toEqual({ name: 'encoded.txt', bytes: Buffer.from('636166c3a9') })
})

test('the keyboard alone does it all', async () => {
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  await press('Tab', 'ArrowRight', 'Tab', 'Tab', 'Space', 'Tab', 'Tab')
  await page.keyboard.type('a2l3aQ')
  await settled(page)
  expect([await textsOf('message'), await focused()]).toEqual([[expect.stringContaining('padding')], 'input'])
  await page.keyboard.type('==')
  expect(await shown()).toBe('kiwi')
  await press('Tab', 'Enter')
  await page.getByText('Copied').waitFor()
  expect(await focused()).toBe('copy')
})

test('an error is marked at its position, with its hint', async () => {
  expect(await decode('a2l3\naQ%3D%3D')).toBe('')
  expect(await textsOf('message', 'hint', 'place', 'before', 'marked', 'after')).toEqual([
    "Base64.Default: invalid character '%' at position 7",
    'Hint: undo the percent escapes',
    'Line 2, column 3',
    'a2l3↵aQ',
    '%',
    '3D%3D',
  ])
  expect([await focused(), await button('Download').isDisabled()]).toEqual(['input', true])
  await button('Go there').click()
  expect(await input.evaluate((area) => [area.selectionStart, area.selectionEnd])).toEqual([7, 8])
  await page.keyboard.press('Shift+End')
  await page.keyboard.press('Delete')
  expect([await shown(), await page.locator('#problem').isVisible()]).toEqual(['kiwi', false])
})

test('markup stays text: as a result, in an error and as a file name', async () => {
  const markup = '<img src=x><b>bold</b>'
  const countOfElements = () => page.locator('img, b').count()
  expect([await decode(btoa(markup)), await countOfElements()]).toEqual([markup, 0])
  await decode(`<${markup}`)
  expect([await textsOf('after'), await countOfElements()]).toEqual([[`${markup.slice(0, 20)}…`], 0])
  await choose({ name: '<b>name', mimeType: 'text/plain', buffer: Buffer.from('a2l3aQ') })
  expect([await shown(), await textsOf('filename'), await countOfElements()]).toEqual(['kiwi', ['<b>name'], 0])
})

test('bytes that are no text are shown and copied in hex, and downloaded as they are', async () => {
  const bytes = Buffer.from('89504e470d0a1a0aff', 'hex')
  expect(await decode(bytes.toString('base64'))).toMatch(/^0000 {2}89 50 4e 47 0d 0a 1a 0a {2}·PNG····\n0008 {2}ff /)
  expect(await copied('Copy hex')).toBe(bytes.toString('hex'))
  expect(await downloaded()).toEqual({ name: 'decoded.bin', bytes })
  // UTF-8 that ends inside a character.
  expect(await decode('Y2Fmww==')).toMatch(/^0000 {2}63 61 66 c3/)
})

test('a large file streams there and back, and an error deep in it is marked', async () => {
  const data = Buffer.from(seededBytes(9_000_000))
  const text = data.toString('base64')
  const { path } = newFolder({ 'photo.jpg': data, 'photo.jpg.txt': text, bad: `${text.slice(0, 7e6)}*${text}` })
  await choose(path('photo.jpg'))
  expect(await shown()).toBe(text.slice(0, 32768))
  const encoded = await downloaded()
  expect([encoded.name, String(encoded.bytes) === text]).toEqual(['photo.jpg.txt', true])

  await page.getByLabel('Decode').check()
  await choose(path('photo.jpg.txt'))
  await settled(page)
  const decoded = await downloaded()
  expect([decoded.name, decoded.bytes.equals(data)]).toEqual(['photo.jpg', true])

  await choose(path('bad'))
  await settled(page)
  expect(await textsOf('place', 'marked')).toEqual(['Byte 7,000,000', '*'])
})

test('the page answers while a dropped file streams, and newer input wins', async () => {
  await input.fill('kiwi')
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer()
    transfer.items.add(new File([new Uint8Array(4 << 20)], 'zeros'))
    // Its second half never arrives, so the page is caught at work however fast the machine is.
    const { slice } = Blob.prototype
    File.prototype.slice = function (start, end) {
      const wait = new Promise((resolve) => start < this.size / 2 && setTimeout(resolve, 20))
      return { arrayBuffer: () => wait.then(() => slice.call(this, start, end).arrayBuffer()) }
    }
    return transfer
  })
  await page.dispatchEvent('body', 'drop', { dataTransfer })
  await page.getByLabel('Progress').waitFor()
  expect(await focused()).toBe('remove')
  await page.keyboard.press('Enter')
  expect([await shown(), await focused(), await page.getByLabel('Progress').isVisible()]).toEqual([
    'a2l3aQ==',
    'input',
    false,
  ])
})

test('a long paste becomes a file', async () => {
  await input.focus()
  await page.evaluate(() => navigator.clipboard.writeText('kiwi'.repeat(100_000)))
  await page.keyboard.press('ControlOrMeta+V')
  await page.getByText('400,000 bytes').waitFor()
  expect(await shown()).toMatch(/^a2l3aWtpd2lraXdp/)
})

test('it fits a narrow screen, and follows the colour scheme', async () => {
  await page.setViewportSize({ width: 320, height: 640 })
  await decode(`${'A'.repeat(300)}%3D${'A'.repeat(300)}`)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320)
  const redOfPage = async (colorScheme) => {
    await page.emulateMedia({ colorScheme })
    return Number((await page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor)).match(/\d+/))
  }
  expect(await redOfPage('dark')).toBeLessThan(50)
  expect(await redOfPage('light')).toBeGreaterThan(200)
})
