import type { Cursor } from '../core/kernel.js'
import { digitOf, type Scheme } from './scheme.js'
import { type SchemeKernel, simd } from './tiers.js'

/** What newer engines put on `Uint8Array`. */
interface Standard {
  toBase64?(options: object): string
  toHex?(): string
  setFromBase64?(text: string, options: object): Counts
  setFromHex?(text: string): Counts
}

interface Counts {
  read: number
  written: number
}

/** An engine's own methods for one alphabet. */
export interface Natives {
  encode?: (scheme: Scheme, data: Uint8Array) => string | undefined
  decode?: SchemeKernel
}

/** The engine's own Base64. Where the standard methods are missing, the Node entry puts its own here. */
export const nativeBase64: Natives = {
  encode: (scheme, data) => (data as Standard).toBase64?.(optionsFor(scheme)),
  decode: (scheme, cursor) =>
    decodeWith(scheme, cursor, (text, room) => room.setFromBase64?.(text, optionsFor(scheme))),
}

export function isUrlSafe({ digits }: Scheme): boolean {
  return digits[62] === 0x2d
}

function optionsFor(scheme: Scheme): object {
  return {
    alphabet: isUrlSafe(scheme) ? 'base64url' : 'base64',
    omitPadding: !scheme.padding,
    lastChunkHandling: 'stop-before-partial',
  }
}

/** The same for hexadecimal. The Node entry takes these away where SIMD is faster. */
export const nativeHex: Natives = {
  encode({ digits }, data) {
    if (digits[10] !== 0x41) return (data as Standard).toHex?.()
    // Changing case costs more than encoding. SIMD needs no such pass, but browsers are slow to make long strings.
    return simd.encode && data.length <= 32768 ? undefined : (data as Standard).toHex?.().toUpperCase()
  },
  decode: (scheme, cursor) =>
    decodeWith(scheme, cursor, (text, room) => room.setFromHex?.(text.slice(0, text.length & ~1))),
}

function decodeWith(
  { values, groupBytes, groupChars }: Scheme,
  cursor: Cursor,
  method: (text: string, room: Standard) => Counts | undefined,
): void {
  const { source, at } = cursor
  const room = cursor.target.subarray(cursor.written, cursor.limit)
  cursor.isIrregular = true
  if (typeof source !== 'string') return
  // The tail is left to the feed, and what cannot fit is not worth copying.
  let stop = Math.min(cursor.end, at + room.length * 2)
  while (stop > at && digitOf(values, source.charCodeAt(stop - 1)) < 0) stop--
  try {
    const counts = method(source.slice(at, stop), room as Standard)
    if (!counts) return
    const groups = counts.written / groupBytes
    // It skips whitespace whatever we ask, and takes a padded group wherever it stands.
    if (!(groups % 1) && (cursor.config.isLenient || counts.read === groups * groupChars)) {
      cursor.isIrregular = false
      cursor.at += counts.read
      cursor.written += counts.written
      return
    }
  } catch {}
  room.fill(0)
}
