// What the standard methods of Uint8Array share, for Base64 and for hexadecimal.
import { backend, type NativeTier } from '../core/basics/backend.js'
import { WHITESPACE } from '../core/basics/characters.js'
import type { Bytes, Units } from '../core/basics/input.js'
import { unlessRefused } from '../core/basics/probes.js'
import type { Cursor } from '../core/pump/kernel.js'
import { digitOf, type Scheme, SKIP } from '../core/pump/scheme.js'

interface Counts {
  read: number
  written: number
}

/** One format's three methods, with their options. */
export interface StandardMethods {
  encode(data: Uint8Array): string | undefined
  decode(text: string): Bytes
  /** Decodes all of the text, or only its whole groups. */
  decodeInto(text: string, target: Units, isWhole: boolean): Counts
}

/** Whether the methods agree with the scheme on a probe: its last digit, and then its first, eight times each. */
function answersRightly({ digits, radix, bits }: Scheme, methods: StandardMethods): boolean {
  const text = String.fromCharCode(digits[radix - 1]).repeat(8) + String.fromCharCode(digits[0]).repeat(8)
  const data = new Uint8Array(2 * bits).fill(0xff, 0, bits)
  const target = new Uint8Array(data.length)
  methods.decodeInto(text, target, false)
  return (methods.encode(data) ?? text) === text && `${methods.decode(text)}` === `${data}` && `${target}` === `${data}`
}

export function standardTier(scheme: Scheme, methods: StandardMethods): NativeTier | undefined {
  if (!unlessRefused(() => answersRightly(scheme, methods))) return undefined
  return {
    slowerUpTo: backend().longestCopied,
    encode: methods.encode,
    decode: methods.decode,
    decodeInto(text, size, target) {
      const counts = unlessRefused(() => methods.decodeInto(text, target, true))
      return counts?.written === size && counts.read === text.length
    },
    kernel: (cursor) => decodeGroups(scheme, methods, cursor),
  }
}

function decodeGroups({ values, groupBytes, groupChars }: Scheme, methods: StandardMethods, cursor: Cursor): void {
  const { source, at } = cursor
  if (typeof source !== 'string') return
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
