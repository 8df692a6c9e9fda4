// The JavaScript kernels for Base8, Base10 and Base85, in which each group of bytes is one number.
import { type CodecTables, digitAt, SKIP, SKIP_BETWEEN_GROUPS, ZERO_GROUP_CHAR } from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'
import { readFourChars, readFourUnits } from './four-digits.js'

export function encodeRadix(
  { digits, radix, groupBytes, groupChars, abbreviatesZeroGroups }: CodecTables,
  cursor: Cursor<Uint8Array>,
): void {
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  while (offset + groupBytes <= end && written + groupChars <= limit) {
    let group = 0
    for (let i = 0; i < groupBytes; i++) group = (group << 8) | source[offset++]
    if (abbreviatesZeroGroups && group === 0) {
      target[written++] = ZERO_GROUP_CHAR
      continue
    }
    // Only the first dividend can exceed 31 bits.
    let rest = ((group >>> 0) / radix) | 0
    target[written + groupChars - 1] = digits[(group - Math.imul(rest, radix)) | 0]
    for (let i = groupChars - 2; i > 0; i--) {
      const quotient = (rest / radix) | 0
      target[written + i] = digits[rest - quotient * radix]
      rest = quotient
    }
    target[written] = digits[rest]
    written += groupChars
  }
  cursor.offset = offset
  cursor.written = written
}

/**
 * Decodes consecutive Base85 groups that consist of five ordinary digits. With the radix and the group size hard-coded,
 * it is twice as fast as `decodeGroups`.
 */
function decodeBase85Groups({ values }: CodecTables, cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  const isString = typeof source === 'string'
  let { offset, written } = cursor
  for (; offset + 5 <= end && written + 4 <= limit; offset += 5, written += 4) {
    const four = isString ? readFourChars(values, 7, source, offset) : readFourUnits(values, 7, source, offset)
    const a = four >> 21
    const b = (four >> 14) & 127
    const c = (four >> 7) & 127
    const d = four & 127
    const e = digitAt(values, source, offset + 4)
    // Stop unless all five values are from 0 to 84. Non-digits are negative, and the table maps Ascii85's `z` to 85.
    if ((four | e | (84 - a) | (84 - b) | (84 - c) | (84 - d) | (84 - e)) < 0) break
    const high = ((a * 85 + b) * 85 + c) * 85 + d
    // This leaves the groups that are all zeros or may overflow to the general loop.
    if (high === 0 || high >= 0xffffffff / 85) break
    const word = (Math.imul(high, 85) + e) | 0
    target[written] = word >> 24
    target[written + 1] = word >> 16
    target[written + 2] = word >> 8
    target[written + 3] = word
  }
  cursor.offset = offset
  cursor.written = written
}

/** Decodes groups of any radix, which may contain skipped characters. Returns whether it decoded all `maxGroups`. */
function decodeGroups(tables: CodecTables, cursor: Cursor, maxGroups: number): boolean {
  const { values, radix, groupBytes, groupChars, requiresZeroAbbreviation } = tables
  const { source, end, target, limit } = cursor
  // Not `256 ** groupBytes - 1`, which makes the loop several times slower on older versions of V8.
  const maxValue = -1 >>> (32 - 8 * groupBytes)
  const stop = Math.min(limit, cursor.written + maxGroups * groupBytes)
  let { offset, written } = cursor
  for (let next = offset, group = 0, count = 0; next < end && written + groupBytes <= stop; ) {
    const value = digitAt(values, source, next++)
    if (value >= 0 && value < radix) {
      group = group * radix + value
      if (++count < groupChars) continue
      if (group > maxValue || (requiresZeroAbbreviation && group === 0)) break
    } else if (value === SKIP || (value === SKIP_BETWEEN_GROUPS && count === 0)) continue
    else if (value < 0 || count > 0) break
    for (let shift = groupBytes * 8 - 8; shift >= 0; shift -= 8) target[written++] = group >>> shift
    group = 0
    count = 0
    offset = next
  }
  const reachedMaxGroups = written === cursor.written + maxGroups * groupBytes
  cursor.offset = offset
  cursor.written = written
  return reachedMaxGroups
}

export function decodeRadix(tables: CodecTables, cursor: Cursor): void {
  // In Base85, the general loop only handles the one group at which the faster loop has stopped.
  const isBase85 = tables.radix === 85
  do {
    if (isBase85) decodeBase85Groups(tables, cursor)
  } while (decodeGroups(tables, cursor, isBase85 ? 1 : cursor.end))
}
