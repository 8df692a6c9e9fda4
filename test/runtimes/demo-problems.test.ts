import { expect, test } from 'vitest'
import { createJwt, PAYLOAD, setUpDemo } from './demo-fixture.js'

const { page, input, button, open, enter, output, copy, focusedId, textsOf } = await setUpDemo()

const messages = () => page.locator('[aria-live] strong:visible').allTextContents()

test('an error is marked in an excerpt, and can be selected in the input', async () => {
  await open('#mode=decode&strict&format=Base64.Pem')
  expect(await enter('a2l3\naQ%3D%3D')).toBe('')
  expect(await textsOf('.hint', '.location', '.before', 'mark', '.after')).toEqual([
    'The text may be URL-encoded.',
    'Line 2, column 3',
    'a2l3↵aQ',
    '%',
    '3D%3D',
  ])
  expect([await focusedId(), await button('Download').isDisabled()]).toEqual(['input', true])
  await button('Show in input').click()
  expect(await input.evaluate((area) => [area.selectionStart, area.selectionEnd])).toEqual([7, 8])
  await page.keyboard.press('Shift+End')
  await page.keyboard.type('==')
  expect([await output(), await messages()]).toEqual(['kiwi', []])
})

test.for([
  ['Cannot decode Base64 (browser rules): unexpected character “_”', 'decode&format=Base64.Web', 'a2_3'],
  ['Cannot decode Data URL: unexpected character “!”', 'auto', 'data:;base64,a2!3'],
  ['Cannot decode Base64: unexpected character 🥝 (U+1F95D)', 'decode', 'a2🥝'],
  ['Cannot decode Base64: unexpected whitespace', 'decode&strict', 'a2 l3'],
  ['Cannot decode Base64: the padding (=) does not fit', 'decode&strict', 'a2l3aQ'],
  ['Cannot decode Hex: the text is incomplete or has the wrong length', 'decode&format=Hex', '6b6'],
  ['Cannot decode Base45: a value is out of range', 'decode&format=Base45', 'GGW'],
  ['Cannot decode Base58Check: the checksum does not match', 'decode&format=Base58Check', 'Jy2nQdWnzwJ'],
  ['Cannot encode as ULID: the data must be exactly 16 bytes long', 'encode&format=Ulid', 'kiwi'],
  ['Cannot encode as Base85 (Z85): the data must be a multiple of 4 bytes long', 'encode&format=Base85.Z85', 'fig'],
  [
    'Cannot encode as Base58: this format is limited to 65,536 bytes of data',
    'encode&format=Base58.Default',
    'kiwi '.repeat(14_000),
  ],
])('an error avoids library terms: %s', async ([message, settings, text]) => {
  await open(`#mode=${settings}`)
  await enter(text)
  expect(await messages()).toEqual([message])
})

test('the format menu avoids library names', async () => {
  const labels = await page.locator('option').allTextContents()
  expect(labels).toContain('Base64 (browser rules)')
  expect(labels.filter((label) => label.includes('.'))).toEqual([])
})

const [HEADER, BODY, SIGNATURE] = createJwt(PAYLOAD).split('.')
const DECODED = ['{\n  "alg": "HS256"\n}', '{\n  "sub": "42"\n}', SIGNATURE]

test.for([
  ['an invalid character', `${SIGNATURE.slice(0, 9)}!${SIGNATURE.slice(9)}`, '!'],
  ['an extra dot', `${SIGNATURE}.`, '.'],
  ['an invalid length', SIGNATURE.slice(0, 41), ''],
])('a JWT whose signature has %s still shows its header and payload', async ([, signature, marked]) => {
  await enter([HEADER, BODY, signature].join('.'))
  expect(await page.locator('dd').allTextContents()).toEqual(DECODED.with(2, '(cannot be decoded)'))
  expect([await messages(), await textsOf('mark')]).toEqual([[expect.stringContaining('damaged JWT')], [marked]])
  expect(await copy('Copy payload')).toBe(PAYLOAD)
})

test('a JWT with a damaged payload still shows its other parts', async () => {
  await enter([HEADER, `${BODY}!`, SIGNATURE].join('.'))
  expect(await page.locator('dd').allTextContents()).toEqual(DECODED.with(1, '(cannot be decoded)'))
  expect([await textsOf('mark'), await button('Download').isDisabled()]).toEqual([['!'], true])
})
