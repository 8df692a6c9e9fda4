// Portable. Imported before the library, it notes which of the engine's fast methods the library really calls.

export const used = new Set()

function watch(owner, name, label = name) {
  const method = owner?.[name]
  if (!method) return
  owner[name] = function (...args) {
    const result = method.apply(this, args)
    used.add(label)
    return result
  }
}

for (const name of ['toBase64', 'setFromBase64', 'toHex', 'setFromHex']) watch(Uint8Array.prototype, name)
for (const name of ['base64Slice', 'base64Write']) watch(globalThis.Buffer?.prototype, name, 'Buffer')

export const textUsed = { encodeInto: 0, decode: 0 }
for (const [name, owner] of Object.entries({ encodeInto: globalThis.TextEncoder, decode: globalThis.TextDecoder })) {
  const method = owner?.prototype[name]
  if (!method) continue
  owner.prototype[name] = function (...args) {
    const result = method.apply(this, args)
    textUsed[name]++
    return result
  }
}

if (globalThis.WebAssembly) {
  const { Instance } = WebAssembly
  WebAssembly.Instance = class {
    constructor(module) {
      this.exports = { ...new Instance(module).exports }
      for (const name of ['encode', 'decode', 'encodeWhole', 'decodeWhole']) watch(this.exports, name, 'SIMD')
    }
  }
}
