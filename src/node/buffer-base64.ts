import { Buffer } from 'node:buffer'
import type { Cursor } from '../core/kernel.js'
import { isUrlSafe } from '../kernels/native.js'
import { digitOf, type Scheme, SKIP } from '../kernels/scheme.js'

type Slice = (this: Uint8Array, start: number, end: number) => string
type Write = (this: Uint8Array, text: string, offset: number, length: number) => number

// What `toString` and `write` call. They take any Uint8Array, which saves making a Buffer for each call.
export const { latin1Slice, base64Slice, base64urlSlice } = Buffer.prototype as Record<string, Slice>
export const { latin1Write, base64Write, base64urlWrite } = Buffer.prototype as Record<string, Write>

/** Buffer reads only the low byte of a character. V8 answers this at once for a string of one-byte characters. */
export const WIDE = /[\u0100-\uffff]/

/** Node copies a slice of a string, so it goes in pieces that stay in the cache. */
const PIECE = 1 << 16
/** A whole string it often reads where it lies. Up to this length, that is worth the risk of one large copy. */
const LONGEST_WHOLE = 1 << 23

const LONGEST_LINE = 1024

export function encodeBase64(scheme: Scheme, data: Uint8Array): string {
  const isUrl = isUrlSafe(scheme)
  const isPadded = !!scheme.padding
  const text = (isUrl ? base64urlSlice : base64Slice).call(data, 0, data.length)
  const pads = (3 - (data.length % 3)) % 3
  if (!pads || isUrl !== isPadded) return text
  return isPadded ? text + '=='.slice(-pads) : text.slice(0, -pads)
}

/**
 * Buffer checks nothing: it takes both alphabets and passes over the rest. So it is given whole groups only, and
 * believed only if it writes exactly the number of bytes that is due. Any character it passed over makes that smaller.
 */
export function decodeBase64(scheme: Scheme, cursor: Cursor): void {
  const { values } = scheme
  const { source, end, limit } = cursor
  if (typeof source !== 'string') return
  const isDigit = (index: number): boolean => digitOf(values, source.charCodeAt(index)) >= 0
  const write = isUrlSafe(scheme) ? base64urlWrite : base64Write
  while (end - cursor.at > 128) {
    const { at, written } = cursor
    const room = limit - written
    const isWhole = !at && end <= LONGEST_WHOLE && end - 4 <= (room / 3) * 4
    let stop = isWhole ? end : Math.min(end, at + PIECE, at + Math.floor(room / 3) * 4)
    while (stop > at && !isDigit(stop - 1)) stop--
    const digitCount = stop - at - countLineEnds(source, at, stop, values)
    let count = digitCount
    while (stop > at && (count % 4 || !isDigit(stop - 1))) if (isDigit(--stop)) count--
    if (stop - at < 64 || (count / 4) * 3 > room) return

    // A tail is decoded with the rest only to spare the slice. The feed does it again.
    const hasTail = isWhole && digitCount % 4 !== 1 && Math.floor((digitCount * 3) / 4) <= room
    const piece = hasTail ? source : source.slice(at, stop)
    const due = Math.floor(((hasTail ? digitCount : count) * 3) / 4)
    // Node's offsets have 32 bits, so the target is cut to size.
    const target = cursor.target.subarray(written, written + due) as Uint8Array
    if (WIDE.test(piece) || hasForeignDigit(piece, values) || write.call(target, piece, 0, due) !== due) {
      target.fill(0)
      cursor.isIrregular = true
      return
    }
    cursor.at = stop
    cursor.written += (count / 4) * 3
    for (let i = (count / 4) * 3; i < due; i++) target[i] = 0
  }
}

function hasForeignDigit(text: string, values: Int8Array): boolean {
  for (const char of ['+', '/', '-', '_']) if (values[char.charCodeAt(0)] < 0 && text.includes(char)) return true
  return false
}

/** Counts LF and CRLF where they are skipped. It may miss some, but never counts one that is not there. */
function countLineEnds(text: string, start: number, end: number, values: Int8Array): number {
  if (values[10] !== SKIP) return 0
  const skipsReturn = values[13] === SKIP
  let count = 0
  for (let length = 0; start < end; start += length + 1) {
    // Lines are mostly as long as the one before, and a guess is far cheaper than a search.
    if (start + length >= end || text.charCodeAt(start + length) !== 10) {
      length = text.slice(start, Math.min(end, start + LONGEST_LINE)).indexOf('\n')
      if (length < 0) break
    }
    count += skipsReturn && length && text.charCodeAt(start + length - 1) === 13 ? 2 : 1
  }
  return count
}
