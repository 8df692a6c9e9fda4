// `basefeed/lite`. It loads nothing of the core, so it restates the rules of four codecs. A test holds it to their feeds.
import type { Bytes } from './core/basics/input.js'

/** One of the four codecs. */
export interface LiteCodec {
  /** Encodes bytes, and returns the text. For a string, pass `new TextEncoder().encode(string)`. */
  readonly encode: (bytes: Uint8Array) => string
  /** Decodes text into a new array, or throws a `MalformedEncodingException`. */
  readonly decode: (text: string) => Bytes
}

/**
 * The text breaks the rules of the format. The main entry has another class of this name, so code that uses both entries
 * tests `error.code`.
 */
export class MalformedEncodingException extends Error {
  override name = 'MalformedEncodingException'
  declare readonly code: 'INVALID_CHARACTER' | 'INVALID_PADDING' | 'INVALID_LENGTH'
  /** The index in the text, skipped characters counted. */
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
  /** How many bits a digit holds. */
  bits: number
  /** The digits in a group, if padding may fill the last one. Such a format also skips whitespace. */
  padTo?: number
  /** How the names of the engine's own methods end. */
  native?: 'Base64' | 'Hex'
  /** For those methods, in their terms. */
  options?: { alphabet: 'base64url'; omitPadding: true }
}

const NO_DIGIT = -1
/** An engine takes only so many arguments. */
const CODES_AT_ONCE = 4096
/** V8's methods take longer to make an array than the loop takes to decode this much. */
const LONGEST_FOR_LOOP = 86

function encodeByLoop({ bits, padTo, options }: LiteFormat, digits: number[], bytes: Uint8Array): string {
  const { length } = bytes
  const mask = (1 << bits) - 1
  const count = Math.ceil((length * 8) / bits)
  const codes: number[] = []
  let text = ''
  let queue = 0
  let queued = 0
  let at = 0
  while (text.length < count) {
    codes.length = Math.min(CODES_AT_ONCE, count - text.length)
    for (let i = 0; i < codes.length; i++) {
      if (queued < bits) {
        queue = (queue << 8) | (at < length ? bytes[at++] : 0)
        queued += 8
      }
      queued -= bits
      codes[i] = digits[(queue >> queued) & mask]
    }
    text += String.fromCharCode.apply(null, codes)
  }
  if (padTo && !options?.omitPadding) while (text.length % padTo) text += '='
  return text
}

function valuesOf({ alphabet, bits }: LiteFormat): Int8Array {
  // Only Base64 needs both cases for its digits.
  const digits = bits < 6 ? alphabet.toLowerCase() + alphabet.toUpperCase() : alphabet
  return new Int8Array(128).map((_, code) => digits.indexOf(String.fromCharCode(code)) % alphabet.length)
}

function fail({ name }: LiteFormat, fault: 'CHARACTER' | 'PADDING' | 'LENGTH', position: number): never {
  const message = `${name}: invalid ${fault.toLowerCase()} at position ${position}`
  throw new MalformedEncodingException(`INVALID_${fault}`, message, position)
}

/** A group is complete where its characters, pads included, end on a byte. */
function endsGroup(spareBits: number, bits: number, pads: number): boolean {
  return (spareBits + pads * bits) % 8 === 0
}

function decodeByLoop(format: LiteFormat, values: Int8Array, text: string): Bytes {
  const { bits, padTo } = format
  const { length } = text
  // With the padding left out, the size is exact for text that has no whitespace, which saves a copy.
  let end = length
  while (text.endsWith('=', end)) end--
  const bytes = new Uint8Array(Math.floor((end * bits) / 8))
  let written = 0
  let queue = 0
  let queued = 0
  let pads = 0
  for (let at = 0; at < length; at++) {
    const value = values[text.charCodeAt(at)] ?? NO_DIGIT
    if (value !== NO_DIGIT) {
      if (pads > 0) fail(format, 'PADDING', at)
      queue = (queue << bits) | value
      queued += bits
      if (queued >= 8) {
        queued -= 8
        bytes[written++] = queue >> queued
      }
    } else if (padTo && text[at] === '=') {
      if (endsGroup(queued, bits, pads++)) fail(format, 'PADDING', at)
    } else if (!padTo || !' \t\r\n\f'.includes(text[at])) fail(format, 'CHARACTER', at)
  }
  if (queued >= bits) fail(format, 'LENGTH', length)
  if (pads > 0 && !endsGroup(queued, bits, pads)) fail(format, 'PADDING', length)
  return written < bytes.length ? bytes.slice(0, written) : bytes
}

/** A polyfill is slower than the loops, and may be wrong. core-js prints as native code, but has a `prototype`. */
function ownMethod<Method>(owner: object, name: string): Method | undefined {
  const method = Reflect.get(owner, name)
  return method && !('prototype' in method) && `${method}`.includes('[native code]') ? method : undefined
}

/** Safari 18.2 to 26.1 and older versions of Bun drop a lone last Base64 digit, where they should throw. */
function rejectsLoneDigit(fromText: (text: string) => Bytes): boolean {
  try {
    fromText('A')
    return false
  } catch {
    return true
  }
}

function codecOf(format: LiteFormat): LiteCodec {
  const { name, alphabet, native, options } = format
  const toText = native && ownMethod<(options?: object) => string>(Uint8Array.prototype, `to${native}`)
  const fromText = native && ownMethod<(text: string, options?: object) => Bytes>(Uint8Array, `from${native}`)
  const decodesNatively = fromText && rejectsLoneDigit(fromText)
  let digits: number[] | undefined
  let values: Int8Array | undefined
  return {
    encode(bytes) {
      // Unlike `instanceof`, this holds for an array from another realm.
      if (bytes?.[Symbol.toStringTag] !== 'Uint8Array') {
        throw new TypeError(`${name}: pass a Uint8Array, such as new TextEncoder().encode(string)`)
      }
      // A detached array would pass for an empty one. Its methods throw.
      if (bytes.length === 0) bytes.keys()
      if (toText) return toText.call(bytes, options)
      digits ??= [...alphabet].map((char) => char.charCodeAt(0))
      return encodeByLoop(format, digits, bytes)
    },
    decode(text) {
      if (typeof text !== 'string') throw new TypeError(`${name}: pass a string`)
      try {
        if (decodesNatively && text.length > LONGEST_FOR_LOOP) return fromText(text, options)
      } catch {
        // The engine does not say what is wrong, or where. The loop does.
      }
      values ??= valuesOf(format)
      return decodeByLoop(format, values, text)
    },
  }
}

/**
 * Standard Base64, padded. It reads what `atob` reads: whitespace is skipped, and padding is absent or complete.
 *
 * @example
 * base64.encode(Uint8Array.of(107, 105, 119, 105)) // => 'a2l3aQ=='
 * base64.decode('a2l3aQ==') // => Uint8Array.of(107, 105, 119, 105)
 */
export const base64: LiteCodec = /* @__PURE__ */ codecOf({
  name: 'base64',
  alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/',
  bits: 6,
  padTo: 4,
  native: 'Base64',
})

/**
 * Base64 with `-` and `_`, as in JWTs. It writes no padding, and reads text with or without it.
 *
 * @example
 * base64url.encode(Uint8Array.of(251, 255)) // => '-_8'
 */
export const base64url: LiteCodec = /* @__PURE__ */ codecOf({
  name: 'base64url',
  alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_',
  bits: 6,
  padTo: 4,
  native: 'Base64',
  options: { alphabet: 'base64url', omitPadding: true },
})

/**
 * Hexadecimal. It writes lower case, reads either case, and skips nothing.
 *
 * @example
 * hex.decode('C0ffee') // => Uint8Array.of(192, 255, 238)
 */
export const hex: LiteCodec = /* @__PURE__ */ codecOf({
  name: 'hex',
  alphabet: '0123456789abcdef',
  bits: 4,
  native: 'Hex',
})

/**
 * The Base32 of RFC 4648, padded. It reads either case, whitespace is skipped, and padding is absent or complete.
 *
 * @example
 * base32.decode('nnux o2i') // => Uint8Array.of(107, 105, 119, 105)
 */
export const base32: LiteCodec = /* @__PURE__ */ codecOf({
  name: 'base32',
  alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567',
  bits: 5,
  padTo: 8,
})
