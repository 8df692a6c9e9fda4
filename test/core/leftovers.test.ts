import * as lib from 'basefeed'
import { expect, test } from 'vitest'
import { ALPHABETIC, ascii, codecOf, decodeByFeed, ON_PUBLIC_CLASSES, WHOLE_NUMBERS } from '../support/common.js'

const ENCODERS = [
  (data, codec) => codec.encode(data),
  (data, codec) => lib.encodeToByteArray(data, codec),
  (data, codec) => lib.encodeBuffered(data, codec, () => {}),
]
const DECODERS = [
  (text, codec) => codec.decode(text),
  (text, codec) => codec.decode(ascii(text)),
  (text, codec) => decodeByFeed(codec, text),
  (text, codec) => lib.decodeBuffered(text, codec, () => {}),
  lib.decodeToString,
  lib.decodeToByteArrayOrNull,
  lib.canDecode,
]
const STRAYS = ['', ' ', '\0', 'é', '世', '\ud83d', '%41', '&amp;', '\\n', '-----END']

/** The subject of the last match. All the other statics of `RegExp` are parts of it. */
function leftBy(call) {
  const attempt = () => {
    try {
      call()
    } catch (error) {
      if (!(error instanceof lib.EncodingException)) throw error
    }
  }
  // At its first use, a codec matches patterns against its own options.
  attempt()
  ''.match(/^/)
  attempt()
  return RegExp.input
}

test.each([...ALPHABETIC, ...WHOLE_NUMBERS, ...ON_PUBLIC_CLASSES, 'UTF8'])(
  '%s leaves nothing of its input in the statics of RegExp',
  (name) => {
    const codec = codecOf(lib, { codec: name })
    const isText = name === 'UTF8'
    const left = new Set()
    // Only a long Base64 text goes to the engine's own decoder.
    for (const count of name === 'Base64.Default' ? [2, 200] : [2]) {
      const data = 'a secret'.repeat(count)
      const text = codec.encode(data)
      for (const stray of STRAYS) {
        for (const encode of ENCODERS.slice(0, isText ? 1 : undefined))
          left.add(leftBy(() => encode(data + stray, codec)))
        for (const decode of isText ? DECODERS.toSpliced(1, 1) : DECODERS)
          left.add(leftBy(() => decode(text.slice(0, 8) + stray + text.slice(8), codec)))
      }
    }
    expect([...left]).toEqual([''])
  },
)
