import type { Cursor } from '../core/kernel.js'
import { digitOf, type Scheme, SKIP } from './scheme.js'
import { simd } from './tiers.js'

/** What newer engines put on `Uint8Array`. */
interface Standard {
  toBase64?(options?: { alphabet: string; omitPadding: boolean }): string
  toHex?(): string
  setFromBase64?(text: string, options?: object): { read: number; written: number }
  setFromHex?(text: string, options?: object): { read: number; written: number }
}

const alphabetName = (isUrl: boolean): string => (isUrl ? 'base64url' : 'base64')

/** The engine's own Base64. Where the standard methods are missing, the Node entry puts its own here. */
export const nativeBase64 = {
  encode: (data: Uint8Array, isUrl: boolean, isPadded: boolean): string | undefined =>
    (data as Standard).toBase64?.({ alphabet: alphabetName(isUrl), omitPadding: !isPadded }),
  decode: (scheme: Scheme, cursor: Cursor): void => {
    const options = { alphabet: alphabetName(scheme.digits[62] === 45), lastChunkHandling: 'stop-before-partial' }
    decodeWith('setFromBase64', scheme, cursor, options)
  },
}

// Native hexadecimal beats JavaScript, but not SIMD.

export function encodeHex(data: Uint8Array, isUpperCase: boolean): string | undefined {
  const text = simd.encode ? undefined : (data as Standard).toHex?.()
  return isUpperCase ? text?.toUpperCase() : text
}

export function decodeHex(scheme: Scheme, cursor: Cursor): void {
  if (!simd.decode) decodeWith('setFromHex', scheme, cursor)
}

function decodeWith(method: 'setFromBase64' | 'setFromHex', scheme: Scheme, cursor: Cursor, options?: object): void {
  const { values, groupBytes, groupChars } = scheme
  const { source, at } = cursor
  const room = cursor.target.subarray(cursor.written, cursor.limit) as Uint8Array & Standard
  cursor.isIrregular = true
  if (typeof source !== 'string' || !room[method]) return
  // The tail is left to the feed, and what cannot fit is not worth copying.
  let stop = Math.min(cursor.end, at + room.length * 2 + 64)
  while (stop > at && (digitOf(values, source.charCodeAt(stop - 1)) < 0 || (!options && (stop - at) % 2))) stop--
  try {
    const { read, written } = room[method](source.slice(at, stop), options)
    // It skips whitespace whatever we ask, which is right only if this codec does too.
    const isPlain = read * groupBytes === written * groupChars
    if (isPlain || (!(written % groupBytes) && [9, 10, 12, 13, 32].every((code) => values[code] === SKIP))) {
      cursor.isIrregular = false
      cursor.at += read
      cursor.written += written
      return
    }
  } catch {}
  room.fill(0)
}
