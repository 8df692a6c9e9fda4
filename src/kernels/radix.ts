import { type CodecTables, digitAt, SKIP, SKIP_BETWEEN_GROUPS, ZERO_GROUP_CHAR } from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'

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
    // Only the first division can exceed 31 bits.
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

export function decodeRadix(
  { values, radix, groupBytes, groupChars, requiresZeroAbbreviation }: CodecTables,
  cursor: Cursor,
): void {
  const { source, end, target, limit } = cursor
  // Not `256 ** groupBytes`: on older versions of V8, that makes the loop several times slower.
  const maxGroup = -1 >>> (32 - 8 * groupBytes)
  let { offset, written } = cursor
  let group = 0
  let count = 0
  for (let next = offset; next < end && written + groupBytes <= limit; ) {
    const value = digitAt(values, source, next++)
    if (value >= 0 && value < radix) {
      group = group * radix + value
      if (++count < groupChars) continue
      if (group > maxGroup || (requiresZeroAbbreviation && group === 0)) break
    } else if (value === SKIP || (value === SKIP_BETWEEN_GROUPS && count === 0)) continue
    else if (value < 0 || count > 0) break
    for (let shift = groupBytes * 8 - 8; shift >= 0; shift -= 8) target[written++] = group >>> shift
    group = 0
    count = 0
    offset = next
  }
  cursor.offset = offset
  cursor.written = written
}
