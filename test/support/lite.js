// Portable. `basefeed/lite` trusts the engine's own methods, so each engine has to show that they agree with the feeds.
import { decodeByFeed, hex, outcome, seededBytes } from './common.js'
import { same } from './same.js'
import { used } from './spy.js'

/** The codec that each export of `basefeed/lite` stands for. */
export function modelsOfLite({ Base32, Base64, Hex }) {
  return {
    base64: Base64.Web,
    base64url: Base64.Web.with({ encodeToUrlSafe: true, padEncoded: false }),
    hex: Hex.with({ isLenient: false }),
    base32: Base32.Default.with({ checkPaddingIfPresent: true }),
  }
}

const SPLINTERS = ['', '=', '==', '= =', '===', 'AA==', '\r\n', ...' \f\v\0\x7f+/-_*Az\xa0\xe9\u0141\u212a\u3000']

function checkExport(name, codec, model) {
  for (const length of [0, 1, 2, 150, 151, 152]) {
    const data = seededBytes(length, length)
    const text = model.encode(data)
    same(codec.encode(data), text, `lite's ${name} encoding ${length} bytes`)
    for (const splinter of SPLINTERS) {
      for (const at of [0, 17, text.length - 2, text.length - 1, text.length]) {
        for (const removed of [0, 1]) {
          const damaged = text.slice(0, at) + splinter + text.slice(at + removed)
          same(
            outcome(() => codec.decode(damaged)),
            outcome(() => decodeByFeed(model, damaged)),
            `lite's ${name} with ${JSON.stringify(splinter)} at ${at} of ${text.length}`,
          )
        }
      }
    }
  }
}

const NATIVE = { base64: 'fromBase64,toBase64', base64url: 'fromBase64,toBase64', hex: 'fromHex,toHex' }

export function checkLite(lib, _vectors, lite) {
  const models = modelsOfLite(lib)
  const hasOwnMethods = Uint8Array.fromBase64 !== undefined && !globalThis['__core-js_shared__']
  const data = seededBytes(20_000)
  for (const [name, model] of Object.entries(models)) {
    checkExport(name, lite[name], model)
    used.clear()
    const back = lite[name].decode(lite[name].encode(data))
    same([...used].sort().join(), (hasOwnMethods && NATIVE[name]) || '', `the methods that lite's ${name} called`)
    same(hex(back), hex(data), `lite's ${name} with long data`)
    same(back instanceof Uint8Array && back.buffer.byteLength, data.length, `the array from lite's ${name}`)
  }
}
