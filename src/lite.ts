// `basefeed/lite`. It is one file with no imports at run time, so that it stays small in bundlers that do not remove
// unused code. It therefore repeats the rules of four codecs, and a property test compares it with their feeds.
import type { Bytes } from './core/basics/input.js'

/** A codec that converts a whole message in one call. */
export interface LiteCodec {
  /** Encodes bytes, and returns the text. For a string, pass `new TextEncoder().encode(string)`. */
  readonly encode: (bytes: Uint8Array) => string
  /** Decodes text into a new array, or throws a `MalformedEncodingException`. */
  readonly decode: (text: string) => Bytes
}

/**
 * The input is not valid in the format. The main entry has a different class with the same name, so code that uses both
 * entries should test `error.code`.
 */
export class MalformedEncodingException extends Error {
  override name = 'MalformedEncodingException'
  declare readonly code: 'INVALID_CHARACTER' | 'INVALID_PADDING' | 'INVALID_LENGTH'
  /** The index of the error in the input, including any skipped characters. */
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
  /** The options for the native methods. */
  options?: { alphabet: 'base64url'; omitPadding: true }
}

const NOT_A_DIGIT = -1
/** Engines limit the number of arguments in a call, and this is well below every such limit. */
const MAX_ARGUMENTS = 4096
/** The loop decodes shorter text in less time than V8's native methods take to allocate the result. */
const MIN_NATIVE_DECODE_LENGTH = 87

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

/** Returns a lookup table from ASCII codes to digit values. */
function createDecodeTable({ alphabet, bits }: LiteFormat): Int8Array {
  // Only Base64 is case-sensitive.
  const digits = bits < 6 ? alphabet.toLowerCase() + alphabet.toUpperCase() : alphabet
  return new Int8Array(128).map((_, code) => digits.indexOf(String.fromCharCode(code)) % alphabet.length)
}

function fail({ name }: LiteFormat, kind: 'CHARACTER' | 'PADDING' | 'LENGTH', position: number): never {
  const message = `${name}: invalid ${kind.toLowerCase()} (position ${position})`
  throw new MalformedEncodingException(`INVALID_${kind}`, message, position)
}

/** A group is complete if its digits and padding end on a byte boundary. */
function isGroupComplete(spareBits: number, bits: number, padCount: number): boolean {
  return (spareBits + padCount * bits) % 8 === 0
}

function decodeByLoop(format: LiteFormat, values: Int8Array, text: string): Bytes {
  const { bits, padTo } = format
  const { length } = text
  // Without the padding, the size is exact for text that has no whitespace, which saves a copy.
  let end = length
  while (text.endsWith('=', end)) end--
  const bytes = new Uint8Array(Math.floor((end * bits) / 8))
  let written = 0
  let bitBuffer = 0
  let bitCount = 0
  let padCount = 0
  for (let index = 0; index < length; index++) {
    const value = values[text.charCodeAt(index)] ?? NOT_A_DIGIT
    if (value !== NOT_A_DIGIT) {
      if (padCount > 0) fail(format, 'PADDING', index)
      bitBuffer = (bitBuffer << bits) | value
      bitCount += bits
      if (bitCount >= 8) {
        bitCount -= 8
        bytes[written++] = bitBuffer >> bitCount
      }
    } else if (padTo && text[index] === '=') {
      if (isGroupComplete(bitCount, bits, padCount++)) fail(format, 'PADDING', index)
    } else if (!padTo || !' \t\r\n\f'.includes(text[index])) fail(format, 'CHARACTER', index)
  }
  if (bitCount >= bits) fail(format, 'LENGTH', length)
  if (padCount > 0 && !isGroupComplete(bitCount, bits, padCount)) fail(format, 'PADDING', length)
  return written < bytes.length ? bytes.slice(0, written) : bytes
}

/**
 * Ignores polyfills, which are slower than the loops and may be wrong. Those of core-js claim to be native code, but
 * have a `prototype`.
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

function createCodec(format: LiteFormat): LiteCodec {
  const { name, alphabet, native, options } = format
  const nativeEncode = native && nativeMethod<(options?: object) => string>(Uint8Array.prototype, `to${native}`)
  const nativeDecode = native && nativeMethod<(text: string, options?: object) => Bytes>(Uint8Array, `from${native}`)
  const decodesNatively = nativeDecode && rejectsLoneDigit(nativeDecode)
  let digits: number[] | undefined
  let values: Int8Array | undefined
  return {
    encode(bytes) {
      // Unlike `instanceof`, this works for an array from another realm.
      if (bytes?.[Symbol.toStringTag] !== 'Uint8Array') {
        throw new TypeError(`${name}: expected a Uint8Array`)
      }
      // A detached array looks empty, but its methods throw a `TypeError`.
      if (bytes.length === 0) bytes.keys()
      if (nativeEncode) return nativeEncode.call(bytes, options)
      digits ??= [...alphabet].map((char) => char.charCodeAt(0))
      return encodeByLoop(format, digits, bytes)
    },
    decode(text) {
      if (typeof text !== 'string') throw new TypeError(`${name}: expected a string`)
      try {
        if (decodesNatively && text.length >= MIN_NATIVE_DECODE_LENGTH) return nativeDecode(text, options)
      } catch {
        // A native error has no code or position, so the loop decodes the text again to find them.
      }
      values ??= createDecodeTable(format)
      return decodeByLoop(format, values, text)
    },
  }
}

/**
 * Standard Base64 with padding. Like `atob`, decoding skips whitespace, and padding must be absent or complete.
 *
 * @example
 * base64.encode(Uint8Array.of(107, 105, 119, 105)) // => 'a2l3aQ=='
 * base64.decode('a2l3aQ==') // => Uint8Array.of(107, 105, 119, 105)
 */
export const base64: LiteCodec = /* @__PURE__ */ createCodec({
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
export const base64url: LiteCodec = /* @__PURE__ */ createCodec({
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
export const hex: LiteCodec = /* @__PURE__ */ createCodec({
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
export const base32: LiteCodec = /* @__PURE__ */ createCodec({
  name: 'base32',
  alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567',
  bits: 5,
  padTo: 8,
})
