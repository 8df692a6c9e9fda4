import { decodeBech32, decodeDataUrl, decodePem, encodeBech32, encodeDataUrl } from 'basefeed'
import { expect, test } from 'vitest'
import { outcome } from '../support/common.js'
import { block } from '../support/pasted.js'

/** Any code in the process can read the last match from these. */
const STATIC_PROPERTIES = ['input', 'lastMatch', 'lastParen', 'leftContext', 'rightContext', '$1', '$2', '$3']

const regExpState = () => STATIC_PROPERTIES.map((name) => RegExp[name]).join()

test('encodeDataUrl leaves no media type in the static properties of RegExp', () => {
  encodeDataUrl('', 'a/b;key=secret')
  expect(regExpState()).not.toContain('secret')
})

test.each([
  [decodeBech32, 'secret1qqqqqq'],
  [decodeBech32, 'secret:a1qqqqqq'],
  [decodeBech32, encodeBech32('secret-key', 'kiwi')],
  [decodePem, block('KEY', 'secret')],
  [decodePem, block('KEY', 'secret*')],
  [decodePem, Buffer.from(block('PGP A', 'A: secret\n\nsecret\n=QBSq'))],
  [decodePem, '-----BEGIN KEY-----\nsecret'],
  [decodeDataUrl, 'data:a/b;key=secret,'],
  [decodeDataUrl, 'data:a/b;codecs=c,secret;base64,*'],
])('a call leaves no input in the static properties of RegExp: case %#', (call, text) => {
  for (const form of [text, Buffer.from(text)]) {
    // Replace the cached prefix, so that the call has to validate its own.
    encodeBech32('other', '')
    let state
    outcome(() => {
      try {
        return call(form).bytes ?? []
      } finally {
        state = regExpState()
      }
    })
    expect(state).not.toMatch(/secret/i)
  }
})
