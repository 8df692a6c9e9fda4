import { backend } from '../core/basics/backend.js'
import { isHighSurrogate, isLowSurrogate, MAX_ASCII, MAX_CODE_UNIT } from '../core/basics/characters.js'
import { tryOrUndefined } from '../core/basics/feature-detection.js'
import { codeAt, type UnitArray } from '../core/basics/input.js'
import { reusableDecoder } from '../core/basics/text-decoder.js'
import type { Cursor } from '../core/pump/kernel.js'

const HIGHEST_POINT = 0x10ffff
/** The marks of a lead byte, by the length of its sequence. */
const LEADS = [0, 0, 0xc0, 0xe0, 0xf0]
/** Each byte behind the lead is this mark and six bits. */
const CONTINUATION = 0x80
export const SIX_BITS = 0x3f

export function utf8Length(point: number): number {
  if (point <= MAX_ASCII) return 1
  if (point < 0x800) return 2
  return point <= MAX_CODE_UNIT ? 3 : 4
}

/** A lead starts with as many ones as its sequence has bytes. */
export function sequenceLength(lead: number): number {
  return Math.clz32(~lead << 24)
}

/** The byte at `index` in the sequence of `length` bytes that spells `point`. */
export function utf8Byte(point: number, length: number, index: number): number {
  const bits = point >> (6 * (length - 1 - index))
  return index === 0 ? LEADS[length] | bits : CONTINUATION | (bits & SIX_BITS)
}

export function highSurrogateOf(point: number): number {
  return 0xd800 + ((point - 0x10000) >> 10)
}

export function lowSurrogateOf(point: number): number {
  return 0xdc00 + (point & 0x3ff)
}

export function codePointOf(high: number, low: number): number {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)
}

/** Bytes to code units, for as long as they are well-formed. */
export function readUtf8(cursor: Cursor<Uint8Array>): void {
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  while (offset + 4 <= end && written + 2 <= limit) {
    const lead = source[offset]
    if (lead <= MAX_ASCII) {
      target[written++] = lead
      offset++
      continue
    }
    const length = sequenceLength(lead)
    if (length < 2 || length > 4) break
    let point = lead - LEADS[length]
    let allBits = 0
    for (let i = 1; i < length; i++) {
      const bits = source[offset + i] ^ CONTINUATION
      allBits |= bits
      point = (point << 6) | bits
    }
    const isSurrogate = isHighSurrogate(point) || isLowSurrogate(point)
    if (allBits > SIX_BITS || length !== utf8Length(point) || isSurrogate || point > HIGHEST_POINT) break
    if (length === 4) target[written++] = highSurrogateOf(point)
    target[written++] = length === 4 ? lowSurrogateOf(point) : point
    offset += length
  }
  cursor.offset = offset
  cursor.written = written
}

const SHORTEST_FOR_ENGINE = 32

/** Code units to bytes, up to the first lone surrogate. */
export function writeUtf8(cursor: Cursor): void {
  if (cursor.end - cursor.offset >= SHORTEST_FOR_ENGINE && !cursor.nativeCallFailed) writeNatively(cursor)
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  while (offset + 2 <= end && written + 4 <= limit) {
    let point = codeAt(source, offset)
    if (isHighSurrogate(point) && isLowSurrogate(codeAt(source, offset + 1)))
      point = codePointOf(point, codeAt(source, ++offset))
    else if (isHighSurrogate(point) || isLowSurrogate(point)) break
    offset++
    const length = utf8Length(point)
    for (let i = 0; i < length; i++) target[written++] = utf8Byte(point, length, i)
  }
  cursor.offset = offset
  cursor.written = written
}

function writeNatively(cursor: Cursor): void {
  const { source, offset, written, limit } = cursor
  const room = cursor.target.subarray(written, limit)
  if (typeof source !== 'string' || !(room instanceof Uint8Array)) return
  let stop = Math.min(cursor.end, offset + room.length)
  if (isHighSurrogate(source.charCodeAt(stop - 1))) stop--
  const piece = source.slice(offset, stop)
  // The method may be missing, and browsers refuse a shared or resizable target.
  const counts = backend().isWellFormed(piece)
    ? tryOrUndefined(() => new TextEncoder().encodeInto(piece, room))
    : undefined
  cursor.nativeCallFailed = !counts
  cursor.offset += counts?.read ?? 0
  cursor.written += counts?.written ?? 0
}

const decodeStrictly = /* @__PURE__ */ reusableDecoder(() => {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
  // Some polyfills accept both options and implement neither.
  if (!decoder.fatal || !decoder.ignoreBOM) throw new TypeError('This TextDecoder does not validate')
  return decoder
})

/** The string of `bytes[0..count)`, if the engine can make it and they are well-formed. */
export function utf8ToString(bytes: UnitArray, count: number): string | undefined {
  const { readUtf8 } = backend()
  return readUtf8 ? readUtf8(bytes, count) : tryOrUndefined(() => decodeStrictly(bytes.subarray(0, count)))
}
