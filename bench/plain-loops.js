// The loops that one would write without a library. They check their input, and handle only whole groups.
const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const BASE64_CODES = Uint8Array.from(BASE64, (char) => char.charCodeAt(0))
const BASE64_VALUES = valuesOf(BASE64)
const decoder = globalThis.TextDecoder && new TextDecoder()

export function valuesOf(alphabet) {
  return Int8Array.from({ length: 128 }, (_, code) => alphabet.indexOf(String.fromCharCode(code)))
}

function asciiToString(codes) {
  if (decoder) return decoder.decode(codes)
  let text = ''
  for (let i = 0; i < codes.length; i += 4096) text += String.fromCharCode.apply(null, codes.subarray(i, i + 4096))
  return text
}

export function encodeBase64(data) {
  const codes = new Uint8Array((data.length / 3) * 4)
  for (let i = 0, written = 0; i < data.length; i += 3) {
    const group = (data[i] << 16) | (data[i + 1] << 8) | data[i + 2]
    codes[written++] = BASE64_CODES[group >> 18]
    codes[written++] = BASE64_CODES[(group >> 12) & 63]
    codes[written++] = BASE64_CODES[(group >> 6) & 63]
    codes[written++] = BASE64_CODES[group & 63]
  }
  return asciiToString(codes)
}

export function decodeBase64(text) {
  const bytes = new Uint8Array((text.length / 4) * 3)
  for (let i = 0, written = 0; i < text.length; i += 4) {
    let group = 0
    for (let j = i; j < i + 4; j++) {
      const value = BASE64_VALUES[text.charCodeAt(j)]
      if (!(value >= 0)) throw new Error('Invalid character')
      group = (group << 6) | value
    }
    bytes[written++] = group >> 16
    bytes[written++] = group >> 8
    bytes[written++] = group
  }
  return bytes
}

export function decodeBase32(text, values) {
  const bytes = new Uint8Array((text.length * 5) >> 3)
  for (let i = 0, written = 0, bits = 0, count = 0; i < text.length; i++) {
    const value = values[text.charCodeAt(i)]
    if (value === undefined || value < 0) {
      if (text[i] === '=') return bytes.subarray(0, written)
      throw new Error('Invalid character')
    }
    bits = (bits << 5) | value
    count += 5
    if (count < 8) continue
    count -= 8
    bytes[written++] = bits >> count
  }
  return bytes
}

export function decodeZ85(text, values) {
  const bytes = new Uint8Array((text.length / 5) * 4)
  for (let i = 0, written = 0; i < text.length; i += 5) {
    let group = 0
    for (let j = i; j < i + 5; j++) {
      const value = values[text.charCodeAt(j)]
      if (!(value >= 0)) throw new Error('Invalid character')
      group = group * 85 + value
    }
    if (group > 0xffffffff) throw new Error('Invalid value')
    bytes[written++] = group >>> 24
    bytes[written++] = group >>> 16
    bytes[written++] = group >>> 8
    bytes[written++] = group
  }
  return bytes
}

export function decodeBase91(text, values) {
  const bytes = new Uint8Array(Math.ceil((text.length * 7) / 8))
  let written = 0
  let bits = 0
  let count = 0
  let first = -1
  for (let i = 0; i < text.length; i++) {
    const value = values[text.charCodeAt(i)]
    if (!(value >= 0)) throw new Error('Invalid character')
    if (first < 0) {
      first = value
      continue
    }
    const pair = first + value * 91
    first = -1
    bits |= pair << count
    for (count += (pair & 8191) > 88 ? 13 : 14; count >= 8; count -= 8, bits >>= 8) bytes[written++] = bits
  }
  if (first >= 0) bytes[written++] = bits | (first << count)
  return bytes.subarray(0, written)
}
