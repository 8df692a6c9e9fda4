// This file must run in every engine, because suite.js imports it.

/** The names of the codecs that convert groups of bytes to the digits of an alphabet. */
export const ALPHABETIC = [
  ...['Base2', 'Base8', 'Base10', 'Base16', 'Hex', 'Base46', 'NotBase64Url'],
  ...['Default', 'Hex', 'Crockford'].map((name) => `Base32.${name}`),
  ...['Default', 'UrlSafe', 'UrlSafeNoPad', 'Pem', 'Mime', 'Web'].map((name) => `Base64.${name}`),
  ...['Ascii85', 'Adobe', 'Z85', 'Git'].map((name) => `Base85.${name}`),
  ...['Classic', 'Sortable', 'Roydl'].map((name) => `Base91.${name}`),
]

/** The names of the codecs that treat the whole input as one number. */
export const WHOLE_NUMBERS = [
  ...['Default', 'Flickr', 'Ripple'].map((name) => `Base58.${name}`),
  ...['Base58Check', 'Base36', 'Base62', 'Ulid'],
]

/** The names of the codecs that are built only on the public base classes, as a custom codec is. */
export const ON_PUBLIC_CLASSES = ['Base45', 'QuotedPrintable']

/** Looks up a codec by a name such as 'Base64.Mime', and applies `with()` and `strict()` if asked to. */
export function codecOf(lib, { codec: name, options, strict }) {
  const named = name.split('.').reduce((owner, key) => owner[key], lib)
  const codec = options ? named.with(options) : named
  return strict ? codec.strict() : codec
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'))

// These run on megabytes, where a loop is several times as fast as `from` with a callback.

export function hex(bytes) {
  let text = ''
  for (let i = 0; i < bytes.length; i++) text += HEX_PAIRS[bytes[i]] ?? bytes[i].toString(16)
  return text
}

export function codeUnits(text) {
  const units = new Uint16Array(text.length)
  for (let i = 0; i < text.length; i++) units[i] = text.charCodeAt(i)
  return units
}

export function stringOf(units) {
  let text = ''
  for (let i = 0; i < units.length; i += 4096) text += String.fromCharCode.apply(null, units.slice(i, i + 4096))
  return text
}

export function seededBytes(length, seed = 1) {
  const bytes = new Uint8Array(length)
  for (let i = 0, state = seed; i < length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0
    bytes[i] = state >>> 24
  }
  return bytes
}

export const unhex = (text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16))
export const ascii = (text) => new Uint8Array(codeUnits(text))

export function describeError(error) {
  if (error.position === undefined) throw error
  return `${error.code} at ${error.position}`
}

/** Returns the result of `run`, or its malformed-input error, as a comparable string. Any other error is thrown. */
export function outcome(run) {
  try {
    const result = run()
    return typeof result === 'string' ? result : hex(result)
  } catch (error) {
    return describeError(error)
  }
}

export function encodeByFeed(codec, data) {
  let text = ''
  codec
    .newEncoderFeed((char) => (text += char))
    .use((feed) => {
      for (const byte of data) feed.consume(byte)
    })
  return text
}

export function decodeByFeed(codec, text) {
  const bytes = []
  codec
    .newDecoderFeed((byte) => bytes.push(byte))
    .use((feed) => {
      for (let i = 0; i < text.length; i++) feed.consume(text[i])
    })
  return bytes
}

/** Calls `encodeBuffered` or `decodeBuffered`, and returns all of its output in one array. */
export function collect(buffered, input, codec, ...options) {
  const units = []
  buffered(input, codec, ...options, (chunk) => {
    for (const unit of chunk) units.push(unit)
  })
  return units
}

export async function throughWebStream(stream, chunks) {
  const writer = stream.writable.getWriter()
  for (const chunk of chunks) writer.write(chunk).catch(() => {})
  writer.close().catch(() => {})
  const output = []
  for (const reader = stream.readable.getReader(); ; ) {
    const { done, value } = await reader.read()
    if (done) return output
    output.push(value)
  }
}

export function thrownBy(run) {
  try {
    run()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown')
}
