import { backend } from '../core/basics/backend.js'
import { HIGHEST_ASCII, HIGHEST_CODE_UNIT, isHighSurrogate, isLowSurrogate } from '../core/basics/characters.js'
import { type Units, unitAt } from '../core/basics/input.js'
import { unlessRefused } from '../core/basics/probes.js'
import { reusableDecoder } from '../core/basics/text-decoder.js'
import type { Cursor } from '../core/pump/kernel.js'

const HIGHEST_POINT = 0x10ffff
/** The marks of a lead byte, by the length of its sequence. */
const LEADS = [0, 0, 0xc0, 0xe0, 0xf0]
/** Each byte behind the lead is this mark and six bits. */
const CONTINUATION = 0x80
export const SIX_BITS = 0x3f

export function utf8Length(point: number): number {
  if (point <= HIGHEST_ASCII) return 1
  if (point < 0x800) return 2
  return point <= HIGHEST_CODE_UNIT ? 3 : 4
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

export function pointOf(high: number, low: number): number {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)
}

/** Bytes to code units, for as long as they are well-formed. */
export function readUtf8(cursor: Cursor<Uint8Array>): void {
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  while (at + 4 <= end && written + 2 <= limit) {
    const lead = source[at]
    if (lead <= HIGHEST_ASCII) {
      target[written++] = lead
      at++
      continue
    }
    const length = sequenceLength(lead)
    if (length < 2 || length > 4) break
    let point = lead - LEADS[length]
    let allBits = 0
    for (let i = 1; i < length; i++) {
      const bits = source[at + i] ^ CONTINUATION
      allBits |= bits
      point = (point << 6) | bits
    }
    const isSurrogate = isHighSurrogate(point) || isLowSurrogate(point)
    if (allBits > SIX_BITS || length !== utf8Length(point) || isSurrogate || point > HIGHEST_POINT) break
    if (length === 4) target[written++] = highSurrogateOf(point)
    target[written++] = length === 4 ? lowSurrogateOf(point) : point
    at += length
  }
  cursor.at = at
  cursor.written = written
}

const SHORTEST_FOR_ENGINE = 32

/** Code units to bytes, up to the first lone surrogate. */
export function writeUtf8(cursor: Cursor): void {
  if (cursor.end - cursor.at >= SHORTEST_FOR_ENGINE && !cursor.wasRefusedNatively) writeNatively(cursor)
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  while (at + 2 <= end && written + 4 <= limit) {
    let point = unitAt(source, at)
    if (isHighSurrogate(point) && isLowSurrogate(unitAt(source, at + 1))) point = pointOf(point, unitAt(source, ++at))
    else if (isHighSurrogate(point) || isLowSurrogate(point)) break
    at++
    const length = utf8Length(point)
    for (let i = 0; i < length; i++) target[written++] = utf8Byte(point, length, i)
  }
  cursor.at = at
  cursor.written = written
}

function writeNatively(cursor: Cursor): void {
  const { source, at, written, limit } = cursor
  const room = cursor.target.subarray(written, limit)
  if (typeof source !== 'string' || !(room instanceof Uint8Array)) return
  let stop = Math.min(cursor.end, at + room.length)
  if (isHighSurrogate(source.charCodeAt(stop - 1))) stop--
  const piece = source.slice(at, stop)
  // The method may be missing, and browsers refuse a shared or resizable target.
  const counts = backend().isWellFormed(piece)
    ? unlessRefused(() => new TextEncoder().encodeInto(piece, room))
    : undefined
  cursor.wasRefusedNatively = !counts
  cursor.at += counts?.read ?? 0
  cursor.written += counts?.written ?? 0
}

const decodeStrictly = /* @__PURE__ */ reusableDecoder(() => {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
  // Some polyfills accept both options and implement neither.
  if (!decoder.fatal || !decoder.ignoreBOM) throw new TypeError('This TextDecoder does not validate')
  return decoder
})

/** The string of `bytes[0..count)`, if the engine can make it and they are well-formed. */
export function utf8ToString(bytes: Units, count: number): string | undefined {
  const { readUtf8 } = backend()
  return readUtf8 ? readUtf8(bytes, count) : unlessRefused(() => decodeStrictly(bytes.subarray(0, count)))
}
