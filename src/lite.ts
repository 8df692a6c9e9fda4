// `basefeed/lite`. It is one file with no imports at run time, so that it stays small in bundlers that do not remove
// unused code. It therefore repeats the rules of four codecs, and a property test compares it with the main entry's
// implementation of them.
import type { Bytes, DataInput } from './core/basics/input.js'

/** A codec that converts a whole message in one call. */
export interface LiteCodec {
  /** Encodes bytes, and returns the text. */
  readonly encode: (bytes: Uint8Array) => string
  /** Decodes text into a new array, or throws a `MalformedEncodingException`. */
  readonly decode: (text: string) => Bytes
}

/** The type of `base64`, `base64url`, `hex` and `base32`. */
export interface BuiltInLiteCodec extends LiteCodec {
  /** Encodes a buffer, any view of one, or a string as UTF-8. A lone surrogate throws a `MalformedEncodingException`. */
  readonly encode: (data: DataInput) => string
  /**
   * Returns a codec that decodes only the exact text that this one encodes. It rejects whitespace, the wrong letter
   * case, different padding and non-zero trailing bits. Use it for tokens and signatures.
   */
  readonly strict: () => BuiltInLiteCodec
}

/**
 * The input is not valid in the format. The main entry has a different class with the same name, so code that uses both
 * entries should test `error.code`.
 */
export class MalformedEncodingException extends Error {
  override name = 'MalformedEncodingException'
  declare readonly code: 'INVALID_CHARACTER' | 'INVALID_PADDING' | 'INVALID_LENGTH' | 'TRAILING_BITS'
  /** The index of the error in the input, counting skipped whitespace. */
  declare readonly position: number

  constructor(code: MalformedEncodingException['code'], message: string, position: number) {
    super(message)
    this.code = code
    this.position = position
  }
}

interface LiteFormat {
  name: string
  alphabet: string
  /** The number of bits in a digit. */
  bits: number
  /** The number of digits in a group, if the format has padding. Such a format also skips whitespace. */
  padTo?: number
  /** The suffix of the native methods of `Uint8Array`, as in `toHex` and `fromHex`. */
  native?: 'Base64' | 'Hex'
  /** The options for the native methods. The JavaScript loops also read `omitPadding`. */
  options?: { alphabet: 'base64url'; omitPadding: true }
  isStrict?: boolean
}

/** Engines limit the number of arguments in a call, and this is well below every such limit. */
const MAX_ARGUMENTS = 4096
/** Below this length, the JavaScript loop is faster, because V8's native methods are slow to allocate the result. */
const MIN_NATIVE_DECODE_LENGTH = 87

/** The default reason is the code in words, such as "invalid padding". */
function fail(
  name: string,
  code: MalformedEncodingException['code'],
  position: number,
  reason = code.toLowerCase().replace('_', ' '),
): never {
  throw new MalformedEncodingException(code, `${name}: ${reason} (position ${position})`, position)
}

function encodeUtf8(name: string, text: string): Uint8Array {
  // Once the pairs are replaced, any surrogate that is left is a lone one.
  const loneSurrogate = text.replace(/[\ud800-\udbff][\udc00-\udfff]/g, '  ').search(/[\ud800-\udfff]/)
  if (loneSurrogate >= 0) fail(name, 'INVALID_CHARACTER', loneSurrogate, 'lone surrogate')
  // This gives one character for each byte, and also works in engines that have no `TextEncoder`.
  const binary = unescape(encodeURIComponent(text))
  const bytes = new Uint8Array(binary.length)
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i)
  return bytes
}

function toBytes(name: string, data: DataInput): Uint8Array {
  if (typeof data === 'string') return encodeUtf8(name, data)
  // Unlike `instanceof`, the tag works for values from another realm.
  const tag = (data as Uint8Array)?.[Symbol.toStringTag]
  // An empty array falls through to `new Uint8Array`, which throws if it is empty because its buffer is detached.
  if (tag === 'Uint8Array' && data.byteLength) return data as Uint8Array
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
  if (/ArrayBuffer$/.test(tag)) return new Uint8Array(data)
  throw new TypeError(`${name}: expected a buffer, a view or a string`)
}

function encodeByLoop({ bits, padTo, options }: LiteFormat, digits: number[], bytes: Uint8Array): string {
  const { length } = bytes
  const mask = (1 << bits) - 1
  const count = Math.ceil((length * 8) / bits)
  const codes: number[] = []
  let text = ''
  let bitBuffer = 0
  let bitCount = 0
  let index = 0
  while (text.length < count) {
    codes.length = Math.min(MAX_ARGUMENTS, count - text.length)
    for (let i = 0; i < codes.length; i++) {
      if (bitCount < bits) {
        bitBuffer = (bitBuffer << 8) | (index < length ? bytes[index++] : 0)
        bitCount += 8
      }
      bitCount -= bits
      codes[i] = digits[(bitBuffer >> bitCount) & mask]
    }
    text += String.fromCharCode.apply(null, codes)
  }
  if (padTo && !options?.omitPadding) while (text.length % padTo) text += '='
  return text
}

/** Returns the value of each ASCII character, or -1. */
function createDecodeTable({ alphabet, bits, isStrict }: LiteFormat): number[] {
  // Only Base64 needs both cases for its digits.
  const digits = bits < 6 && !isStrict ? alphabet.toLowerCase() + alphabet.toUpperCase() : alphabet
  return Array.from({ length: 128 }, (_, code) => digits.indexOf(String.fromCharCode(code)) % alphabet.length)
}

/** A group is complete if its digits and padding end on a byte boundary. */
function isGroupComplete(spareBits: number, bits: number, padCount: number): boolean {
  return (spareBits + padCount * bits) % 8 === 0
}

function decodeByLoop({ name, bits, padTo, options, isStrict }: LiteFormat, values: number[], text: string): Bytes {
  const { length } = text
  // Exclude the padding from the size. The size is then exact for text that has no whitespace, which saves a copy.
  let end = length
  while (text.endsWith('=', end)) end--
  const bytes = new Uint8Array(Math.floor((end * bits) / 8))
  const rejectsPadding = isStrict && options?.omitPadding
  let written = 0
  let bitBuffer = 0
  let bitCount = 0
  let padCount = 0
  for (let index = 0; index < length; index++) {
    // Beyond ASCII the value is undefined, which fails the comparison just as -1 does.
    let value = values[text.charCodeAt(index)]
    if (value >= 0) {
      if (padCount) fail(name, 'INVALID_PADDING', index)
      // A run of digits has its own minimal loop, because every operation counts in an interpreter such as Hermes.
      do {
        bitBuffer = (bitBuffer << bits) | value
        bitCount += bits
        if (bitCount >= 8) {
          bitCount -= 8
          bytes[written++] = bitBuffer >> bitCount
        }
        if (++index >= length) break
        value = values[text.charCodeAt(index)]
      } while (value >= 0)
      // The outer loop reads the character that ended the run again.
      index--
    } else if (padTo && text[index] === '=') {
      if (rejectsPadding || isGroupComplete(bitCount, bits, padCount++)) fail(name, 'INVALID_PADDING', index)
    } else if (isStrict || !padTo || !' \t\r\n\f'.includes(text[index])) fail(name, 'INVALID_CHARACTER', index)
  }
  if (bitCount >= bits) fail(name, 'INVALID_LENGTH', length)
  if (isStrict && bitBuffer & ((1 << bitCount) - 1)) fail(name, 'TRAILING_BITS', end - 1, 'non-zero trailing bits')
  const needsPadding = isStrict ? !rejectsPadding : padCount
  if (needsPadding && !isGroupComplete(bitCount, bits, padCount)) fail(name, 'INVALID_PADDING', length)
  return written < bytes.length ? bytes.slice(0, written) : bytes
}

/**
 * Ignores polyfills, which are slower than the loops and may be wrong. The polyfills of core-js claim to be native
 * code, but have a `prototype`.
 */
function nativeMethod<Method>(owner: object, name: string): Method | undefined {
  const method = Reflect.get(owner, name)
  return method && !('prototype' in method) && `${method}`.includes('[native code]') ? method : undefined
}

/** Safari 18.2 to 26.1 and older versions of Bun drop a lone last Base64 digit, where they should throw. */
function rejectsLoneDigit(nativeDecode: (text: string) => Bytes): boolean {
  try {
    nativeDecode('A')
    return false
  } catch {
    return true
  }
}

function createCodec(format: LiteFormat): BuiltInLiteCodec {
  const { name, alphabet, native, options, isStrict } = format
  const nativeEncode = native && nativeMethod<(options?: object) => string>(Uint8Array.prototype, `to${native}`)
  const nativeDecode = native && nativeMethod<(text: string, options?: object) => Bytes>(Uint8Array, `from${native}`)
  const decodesNatively = nativeDecode && rejectsLoneDigit(nativeDecode)
  let digits: number[] | undefined
  let values: number[] | undefined
  let strictCodec: BuiltInLiteCodec | undefined

  function encode(data: DataInput): string {
    const bytes = toBytes(name, data)
    if (nativeEncode) return nativeEncode.call(bytes, options)
    digits ??= [...alphabet].map((char) => char.charCodeAt(0))
    return encodeByLoop(format, digits, bytes)
  }

  function decode(text: string): Bytes {
    if (typeof text !== 'string') throw new TypeError(`${name}: expected a string`)
    try {
      if (decodesNatively && text.length >= MIN_NATIVE_DECODE_LENGTH) {
        const bytes = nativeDecode(text, options)
        // The native methods have no mode that is strict enough, so a strict codec encodes the result and compares.
        if (!isStrict || encode(bytes) === text) return bytes
      }
    } catch {
      // A native error has no code or position, so the loop decodes the text again to find them.
    }
    values ??= createDecodeTable(format)
    return decodeByLoop(format, values, text)
  }

  return { encode, decode, strict: () => (strictCodec ??= createCodec({ ...format, isStrict: true })) }
}

/**
 * Decodes `text`, and returns its bytes as a UTF-8 string. Invalid UTF-8 throws `INVALID_CHARACTER` with position 0. A
 * byte order mark is kept. For example, `decodeToString('Y2Fmw6k', base64url)` returns `'café'`.
 */
export function decodeToString(text: string, codec: LiteCodec): string {
  const bytes = codec.decode(text)
  let binary = ''
  for (let start = 0; start < bytes.length; start += MAX_ARGUMENTS) {
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + MAX_ARGUMENTS))
  }
  // `decodeURIComponent` validates UTF-8, and also works in engines that have no `TextDecoder`.
  const escaped = escape(binary)
  try {
    return decodeURIComponent(escaped)
  } catch {
    return fail('UTF8', 'INVALID_CHARACTER', 0, 'invalid UTF-8')
  }
}

/**
 * Standard Base64 with padding. Like `atob`, decoding skips whitespace, and padding must be absent or complete.
 *
 * @example
 * base64.encode(Uint8Array.of(107, 105, 119, 105)) // => 'a2l3aQ=='
 * base64.decode('a2l3aQ==') // => Uint8Array.of(107, 105, 119, 105)
 */
export const base64: BuiltInLiteCodec = /* @__PURE__ */ createCodec({
  name: 'base64',
  alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
  bits: 6,
  padTo: 4,
  native: 'Base64',
})

/**
 * Base64 with `-` and `_`, as in JWTs. Encoding writes no padding, and decoding accepts text with or without it.
 *
 * @example
 * base64url.encode(Uint8Array.of(251, 255)) // => '-_8'
 */
export const base64url: BuiltInLiteCodec = /* @__PURE__ */ createCodec({
  name: 'base64url',
  alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_',
  bits: 6,
  padTo: 4,
  native: 'Base64',
  options: { alphabet: 'base64url', omitPadding: true },
})

/**
 * Hexadecimal. Encoding writes lowercase. Decoding accepts either case, and rejects whitespace.
 *
 * @example
 * hex.decode('C0ffee') // => Uint8Array.of(192, 255, 238)
 */
export const hex: BuiltInLiteCodec = /* @__PURE__ */ createCodec({
  name: 'hex',
  alphabet: '0123456789abcdef',
  bits: 4,
  native: 'Hex',
})

/**
 * Base32 (RFC 4648) with padding. Decoding accepts either case and skips whitespace, and padding must be absent or
 * complete.
 *
 * @example
 * base32.decode('nnux o2i') // => Uint8Array.of(107, 105, 119, 105)
 */
export const base32: BuiltInLiteCodec = /* @__PURE__ */ createCodec({
  name: 'base32',
  alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567',
  bits: 5,
  padTo: 8,
})
