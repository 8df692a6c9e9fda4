// A tier of the standard methods of Uint8Array. They are lax, so their work counts only if it has the size that is due.
import { backend, type Tier } from '../core/basics/backend.js'
import { WHITESPACE } from '../core/basics/characters.js'
import type { Bytes, TextInput, Units } from '../core/basics/input.js'
import { unlessRefused } from '../core/basics/probes.js'
import { borrow, copyOf, giveBack } from '../core/basics/scratch.js'
import type { Cursor } from '../core/pump/kernel.js'
import { digitOf, type Scheme, SKIP } from '../core/pump/scheme.js'
import { type DecodeShortcut, stepAside, type Take } from '../core/pump/shortcut.js'
import { plainSize } from './plain-size.js'

/** One format's three methods, with their options. */
interface Methods {
  encode(data: Uint8Array): string | undefined
  decode(text: string): Bytes
  /** Decodes all of the text, or only its whole groups. */
  decodeInto(text: string, target: Units, isWhole: boolean): { read: number; written: number }
}

/** Below this many characters, a call into the engine costs more than it saves. */
const SHORTEST_RUN = 128
/** A longer text goes through the pump, in pieces that stay in the cache. */
const LONGEST_MESSAGE = 1 << 17
/** A line of wrapped text is hardly ever longer. */
const LONGEST_LINE = 128

/** Whether the methods agree with the scheme on a probe: its last digit, and then its first, eight times each. */
function answersRightly({ digits, radix, bits }: Scheme, methods: Methods): boolean {
  const text = String.fromCharCode(digits[radix - 1]).repeat(8) + String.fromCharCode(digits[0]).repeat(8)
  const data = new Uint8Array(2 * bits).fill(0xff, 0, bits)
  const target = new Uint8Array(data.length)
  methods.decodeInto(text, target, false)
  const results = [methods.decode(text), target]
  return (methods.encode(data) ?? text) === text && results.every((bytes) => `${bytes}` === `${data}`)
}

export function standardTier(scheme: Scheme, methods: Methods): Tier | undefined {
  if (!unlessRefused(() => answersRightly(scheme, methods))) return undefined
  const encodeShortcut = { make: methods.encode, lend: stepAside }
  // Safari 18.2 to 26.1 and older versions of Bun drop a lone last Base64 digit, where they should throw.
  if (unlessRefused(() => methods.decode('A'))) return { encodeShortcut }
  return {
    encodeShortcut,
    decodeShortcut: decodeShortcut(scheme, methods),
    decodeRun: (cursor) => decodeRun(scheme, methods, cursor),
  }
}

/** A short text is not worth the look. */
export function seemsWrapped(text: string): boolean {
  return text.length > 8 * LONGEST_LINE && text.slice(0, LONGEST_LINE).includes('\n')
}

function decodeShortcut(scheme: Scheme, methods: Methods): DecodeShortcut {
  const { longestCopied } = backend()
  const suits = (text: TextInput): text is string =>
    typeof text === 'string' && text.length > longestCopied && text.length <= LONGEST_MESSAGE && !seemsWrapped(text)

  function lendSized<T>(text: string, size: number, take: Take<T>): T | undefined {
    const scratch = borrow(size)
    try {
      const counts = unlessRefused(() => methods.decodeInto(text, scratch, true))
      return counts?.written === size ? take(scratch, size) : undefined
    } finally {
      giveBack(scratch, scheme.wipes ? size : 0)
    }
  }

  return {
    make(text) {
      if (!suits(text)) return undefined
      const size = plainSize(scheme, text)
      if (size <= longestCopied) return size < 0 ? undefined : lendSized(text, size, copyOf)
      const bytes = unlessRefused(() => methods.decode(text))
      if (bytes?.length === size) return bytes
      if (scheme.wipes) bytes?.fill(0)
      return undefined
    },
    lend(text, take) {
      if (!suits(text)) return undefined
      const size = plainSize(scheme, text)
      return size < 0 ? undefined : lendSized(text, size, take)
    },
  }
}

function decodeRun({ values, groupBytes, groupChars }: Scheme, methods: Methods, cursor: Cursor): void {
  const { source, at } = cursor
  if (typeof source !== 'string' || cursor.end - at <= SHORTEST_RUN || cursor.wasRefusedNatively) return
  const room = cursor.target.subarray(cursor.written, cursor.limit)
  // The tail is left to the feed, and what cannot fit is not worth copying.
  let stop = Math.min(cursor.end, at + room.length * 2)
  while (stop > at && digitOf(values, source.charCodeAt(stop - 1)) < 0) stop--
  const counts = unlessRefused(() => methods.decodeInto(source.slice(at, stop), room, false))
  if (counts && counts.written % groupBytes === 0) {
    // The methods skip whitespace whatever we ask, and take a padded group wherever it stands.
    const skipsWhitespace = [...WHITESPACE].every((char) => values[char.charCodeAt(0)] === SKIP)
    if (skipsWhitespace || counts.read === (counts.written / groupBytes) * groupChars) {
      cursor.at += counts.read
      cursor.written += counts.written
      return
    }
  }
  room.fill(0)
  cursor.wasRefusedNatively = true
}
