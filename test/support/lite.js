// Runs in every engine. `basefeed/lite` trusts the native methods, so this checks that they agree with the feeds.
import { decodeByFeed, hex, outcome, seededBytes } from './common.js'
import { same } from './same.js'
import { used } from './spy.js'

/** For each codec of `basefeed/lite`, the codec of the main entry that behaves the same. */
export function equivalentCodecs({ Base32, Base64, Hex }) {
  return {
    base64: Base64.Web,
    base64url: Base64.Web.with({ encodeToUrlSafe: true, padEncoded: false }),
    hex: Hex.with({ isLenient: false }),
    base32: Base32.Default.with({ checkPaddingIfPresent: true }),
  }
}

const INSERTIONS = ['', '=', '==', '= =', '===', 'AA==', '\r\n', ...' \f\v\0\x7f+/-_*Az\xa0\xe9\u0141\u212a\u3000']

function checkCodec(name, codec, equivalent) {
  for (const length of [0, 1, 2, 150, 151, 152]) {
    const data = seededBytes(length, length)
    const text = equivalent.encode(data)
    same(codec.encode(data), text, `lite's ${name} encoding ${length} bytes`)
    for (const inserted of INSERTIONS) {
      for (const index of [0, 17, text.length - 2, text.length - 1, text.length]) {
        for (const removed of [0, 1]) {
          const damaged = text.slice(0, index) + inserted + text.slice(index + removed)
          same(
            outcome(() => codec.decode(damaged)),
            outcome(() => decodeByFeed(equivalent, damaged)),
            `lite's ${name} with ${JSON.stringify(inserted)} at ${index} of ${text.length}`,
          )
        }
      }
    }
  }
}

const NATIVE_METHODS = { base64: 'fromBase64,toBase64', base64url: 'fromBase64,toBase64', hex: 'fromHex,toHex' }

export function checkLite(lib, _vectors, lite) {
  const hasNativeMethods = Uint8Array.fromBase64 !== undefined && !globalThis['__core-js_shared__']
  const data = seededBytes(20_000)
  for (const [name, equivalent] of Object.entries(equivalentCodecs(lib))) {
    checkCodec(name, lite[name], equivalent)
    used.clear()
    const decoded = lite[name].decode(lite[name].encode(data))
    same(
      [...used].sort().join(),
      (hasNativeMethods && NATIVE_METHODS[name]) || '',
      `the methods that lite's ${name} called`,
    )
    same(hex(decoded), hex(data), `lite's ${name} with long data`)
    same(decoded instanceof Uint8Array && decoded.buffer.byteLength, data.length, `the array from lite's ${name}`)
  }
}
