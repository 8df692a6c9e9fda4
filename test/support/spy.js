// Portable. Imported before the library, it notes which of the engine's fast methods the library really calls.

/** The labels of the methods that have returned since the set was last cleared. One that throws has done no work. */
export const used = new Set()
export const textUsed = new Set()
/** Every standard method of `Uint8Array` that has ever returned. */
export const standardUsed = new Set()

/** A proxy, unlike a wrapper, still passes for the engine's own function. */
function watch(owner, name, label, ...sets) {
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
  watch(Uint8Array.prototype, name, name, used, standardUsed)
for (const name of ['fromBase64', 'fromHex']) watch(Uint8Array, name, name, used, standardUsed)
for (const name of ['base64Slice', 'base64Write', 'base64urlSlice', 'base64urlWrite'])
  watch(globalThis.Buffer?.prototype, name, 'Buffer', used)
watch(globalThis.Buffer?.prototype, 'utf8Slice', 'Buffer', textUsed)
watch(globalThis.TextEncoder?.prototype, 'encodeInto', 'TextEncoder', textUsed)
watch(globalThis.TextDecoder?.prototype, 'decode', 'TextDecoder', textUsed)

if (globalThis.WebAssembly) {
  const { Instance } = WebAssembly
  WebAssembly.Instance = class {
    constructor(module) {
      this.exports = { ...new Instance(module).exports }
      for (const name of ['encode', 'decode', 'encodeWhole', 'decodeWhole']) watch(this.exports, name, 'SIMD', used)
    }
  }
}
