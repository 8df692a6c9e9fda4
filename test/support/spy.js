// Records which native methods the library calls. It must be imported before the library, and must run in every engine.

/** The labels of the Base64, hex and SIMD methods that were called since the last `clear()`, and did not throw. */
export const used = new Set()
/** The same for the UTF-8 methods. */
export const textUsed = new Set()
/** The standard methods of `Uint8Array` that were called, and did not throw. This set is never cleared. */
export const standardUsed = new Set()

/** This uses a proxy because, unlike a wrapper function, it still looks native to the library's feature detection. */
function spyOn(owner, name, label, ...sets) {
  if (!owner?.[name]) return
  owner[name] = new Proxy(owner[name], {
    apply(method, receiver, args) {
      const result = Reflect.apply(method, receiver, args)
      for (const set of sets) set.add(label)
      return result
    },
  })
}

for (const name of ['toBase64', 'setFromBase64', 'toHex', 'setFromHex'])
  spyOn(Uint8Array.prototype, name, name, used, standardUsed)
for (const name of ['fromBase64', 'fromHex']) spyOn(Uint8Array, name, name, used, standardUsed)
for (const name of ['base64Slice', 'base64Write', 'base64urlSlice', 'base64urlWrite'])
  spyOn(globalThis.Buffer?.prototype, name, 'Buffer', used)
spyOn(globalThis.Buffer?.prototype, 'utf8Slice', 'Buffer', textUsed)
spyOn(globalThis.TextEncoder?.prototype, 'encodeInto', 'TextEncoder', textUsed)
spyOn(globalThis.TextDecoder?.prototype, 'decode', 'TextDecoder', textUsed)

if (globalThis.WebAssembly) {
  const { Instance } = WebAssembly
  WebAssembly.Instance = class {
    constructor(module) {
      this.exports = { ...new Instance(module).exports }
      for (const name of ['encode', 'decode', 'encodeWhole', 'decodeWhole']) spyOn(this.exports, name, 'SIMD', used)
    }
  }
}
