import { backend } from '../core/basics/backend.js'
import { isHighSurrogate, isLowSurrogate, MAX_ASCII, MAX_CODE_UNIT } from '../core/basics/characters.js'
import { tryOrUndefined } from '../core/basics/feature-detection.js'
import { codeAt, type UnitArray } from '../core/basics/input.js'
import { reusableDecoder } from '../core/basics/text-decoder.js'
import type { Cursor } from '../core/pump/kernel.js'

const MAX_CODE_POINT = 0x10ffff
/** The high bits of a lead byte, indexed by the length of its sequence. */
const LEAD_PREFIXES = [0, 0, 0xc0, 0xe0, 0xf0]
/** The high bits of a continuation byte. Its other six bits are data. */
const CONTINUATION = 0x80
export const SIX_BITS = 0x3f

export function utf8Length(codePoint: number): number {
  if (codePoint <= MAX_ASCII) return 1
  if (codePoint < 0x800) return 2
  return codePoint <= MAX_CODE_UNIT ? 3 : 4
}

/** The number of leading one bits in a lead byte is the length of its sequence. */
export function sequenceLength(lead: number): number {
  return Math.clz32(~lead << 24)
}

/** The byte at `index` in the UTF-8 sequence for `codePoint`, which has `length` bytes. */
export function utf8Byte(codePoint: number, length: number, index: number): number {
  const bits = codePoint >> (6 * (length - 1 - index))
  return index === 0 ? LEAD_PREFIXES[length] | bits : CONTINUATION | (bits & SIX_BITS)
}

export function highSurrogateOf(codePoint: number): number {
  return 0xd800 + ((codePoint - 0x10000) >> 10)
}

export function lowSurrogateOf(codePoint: number): number {
  return 0xdc00 + (codePoint & 0x3ff)
}

export function codePointOf(high: number, low: number): number {
  return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)
}

/** A kernel that converts UTF-8 to UTF-16, up to the first invalid sequence. */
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
    let codePoint = lead - LEAD_PREFIXES[length]
    let allBits = 0
    for (let i = 1; i < length; i++) {
      const bits = source[offset + i] ^ CONTINUATION
      allBits |= bits
      codePoint = (codePoint << 6) | bits
    }
    const isSurrogate = isHighSurrogate(codePoint) || isLowSurrogate(codePoint)
    if (allBits > SIX_BITS || length !== utf8Length(codePoint) || isSurrogate || codePoint > MAX_CODE_POINT) break
    if (length === 4) target[written++] = highSurrogateOf(codePoint)
    target[written++] = length === 4 ? lowSurrogateOf(codePoint) : codePoint
    offset += length
  }
  cursor.offset = offset
  cursor.written = written
}

/** For shorter text, the overhead of calling `TextEncoder` dominates. */
const MIN_NATIVE_LENGTH = 32

/** A kernel that converts UTF-16 to UTF-8, up to the first lone surrogate. */
export function writeUtf8(cursor: Cursor): void {
  if (cursor.end - cursor.offset >= MIN_NATIVE_LENGTH && !cursor.nativeCallFailed) writeNatively(cursor)
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  while (offset + 2 <= end && written + 4 <= limit) {
    let codePoint = codeAt(source, offset)
    if (isHighSurrogate(codePoint) && isLowSurrogate(codeAt(source, offset + 1)))
      codePoint = codePointOf(codePoint, codeAt(source, ++offset))
    else if (isHighSurrogate(codePoint) || isLowSurrogate(codePoint)) break
    offset++
    const length = utf8Length(codePoint)
    for (let i = 0; i < length; i++) target[written++] = utf8Byte(codePoint, length, i)
  }
  cursor.offset = offset
  cursor.written = written
}

function writeNatively(cursor: Cursor): void {
  const { source, offset, written, limit } = cursor
  const output = cursor.target.subarray(written, limit)
  if (typeof source !== 'string' || !(output instanceof Uint8Array)) return
  let stop = Math.min(cursor.end, offset + output.length)
  if (isHighSurrogate(source.charCodeAt(stop - 1))) stop--
  const chunk = source.slice(offset, stop)
  // The method may be missing, and browsers reject a shared or resizable target.
  const counts = backend().isWellFormed(chunk)
    ? tryOrUndefined(() => new TextEncoder().encodeInto(chunk, output))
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

/** Decodes `bytes[0..count)` natively. Returns `undefined` if the engine cannot, or if they are not valid UTF-8. */
export function utf8ToString(bytes: UnitArray, count: number): string | undefined {
  const { readUtf8 } = backend()
  return readUtf8 ? readUtf8(bytes, count) : tryOrUndefined(() => decodeStrictly(bytes.subarray(0, count)))
}
