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
const INSERTIONS = ['', ' ', '\0', 'é', '世', '\ud83d', '%41', '&amp;', '\\n', '-----END']

/** Returns `RegExp.input` after the call. The other static properties of `RegExp` are substrings of it. */
function regExpInputAfter(call) {
  const attempt = () => {
    try {
      call()
    } catch (error) {
      if (!(error instanceof lib.EncodingException)) throw error
    }
  }
  // On first use, a codec matches patterns against its own options.
  attempt()
  ''.match(/^/)
  attempt()
  return RegExp.input
}

test.each([...ALPHABETIC, ...WHOLE_NUMBERS, ...ON_PUBLIC_CLASSES, 'UTF8'])(
  '%s leaves nothing of its input in the static properties of RegExp',
  (name) => {
    const codec = codecOf(lib, { codec: name })
    const isText = name === 'UTF8'
    const inputs = new Set()
    // Only a long Base64 text goes to the native decoder.
    for (const count of name === 'Base64.Default' ? [2, 200] : [2]) {
      const data = 'a secret'.repeat(count)
      const text = codec.encode(data)
      for (const insertion of INSERTIONS) {
        for (const encode of ENCODERS.slice(0, isText ? 1 : undefined))
          inputs.add(regExpInputAfter(() => encode(data + insertion, codec)))
        for (const decode of isText ? DECODERS.toSpliced(1, 1) : DECODERS)
          inputs.add(regExpInputAfter(() => decode(text.slice(0, 8) + insertion + text.slice(8), codec)))
      }
    }
    expect([...inputs]).toEqual([''])
  },
)
