import type { Cursor } from '../core/kernel.js'
import { digitOf, type Scheme, SKIP } from './scheme.js'

interface StandardMethods {
  toBase64?(options?: { alphabet: string; omitPadding: boolean }): string
  setFromBase64?(text: string, options: { alphabet: string }): { written: number }
}

const alphabetName = (isUrl: boolean): string => (isUrl ? 'base64url' : 'base64')

/** The engine's own Base64. Each returns `undefined` where it is missing. The Node entry fills gaps with its own. */
export const nativeBase64 = {
  encode: (data: Uint8Array, isUrl: boolean, isPadded: boolean): string | undefined =>
    (data as StandardMethods).toBase64?.(
      isUrl || !isPadded ? { alphabet: alphabetName(isUrl), omitPadding: !isPadded } : undefined,
    ),
  /** Returns the count written. It may pass over anything that is no digit of either alphabet, or throw. */
  decode: (text: string, target: Uint8Array, isUrl: boolean): number | undefined =>
    (target as StandardMethods).setFromBase64?.(text, { alphabet: alphabetName(isUrl) }).written,
}

/** Engines copy the text they are given, so it goes in pieces that stay in the cache. */
const PIECE = 1 << 16

/**
 * Native decoders are lax, each in its own way. So they are given whole groups only, and believed only if they write
 * exactly the number of bytes that is due: any character they passed over would make it smaller.
 */
export function decodeNatively({ values, digits }: Scheme, cursor: Cursor): void {
  const { source, end, limit } = cursor
  if (typeof source !== 'string') return
  const isDigit = (index: number): boolean => digitOf(values, source.charCodeAt(index)) >= 0
  while (!cursor.isIrregular) {
    const { at, written } = cursor
    let stop = Math.min(end, at + PIECE, at + Math.floor((limit - written) / 3) * 4)
    while (stop > at && !isDigit(stop - 1)) stop--
    let count = stop - at - countLineEnds(source.slice(at, stop), values)
    while (stop > at && (count % 4 || !isDigit(stop - 1))) if (isDigit(--stop)) count--
    if (stop - at < 64) return

    const piece = source.slice(at, stop)
    const target = cursor.target.subarray(written, written + (count / 4) * 3) as Uint8Array
    cursor.isIrregular = true
    for (const char of '+/-_') if (values[char.charCodeAt(0)] < 0 && piece.includes(char)) return
    try {
      const decoded = nativeBase64.decode(piece, target, digits[62] === 45)
      if (decoded === undefined) return
      cursor.isIrregular = decoded !== target.length
    } catch {}
    if (cursor.isIrregular) target.fill(0)
    else {
      cursor.at = stop
      cursor.written += target.length
    }
  }
}

/** Counts LF and CRLF where they are skipped. It may miss some, but never counts one that is not there. */
function countLineEnds(text: string, values: Int8Array): number {
  if (values[10] !== SKIP) return 0
  const skipsReturn = values[13] === SKIP
  let count = 0
  for (let start = 0, length = 0; ; start += length + 1) {
    // Lines are mostly as long as the one before, and a guess is far cheaper than a search.
    if (start + length >= text.length || text.charCodeAt(start + length) !== 10)
      length = text.indexOf('\n', start) - start
    if (length < 0) return count
    count += skipsReturn && length && text.charCodeAt(start + length - 1) === 13 ? 2 : 1
  }
}
