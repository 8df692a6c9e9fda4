import { codeAt } from '../core/basics/input.js'
import { type CodecTables, digitValue, SKIP } from '../core/pump/codec-tables.js'
import type { Cursor } from '../core/pump/kernel.js'

// Eight pairs make as many bytes as a pair has bits.

export function encodePairs({ digits, radix, groupBytes: bits }: CodecTables, cursor: Cursor<Uint8Array>): void {
  const { source, target } = cursor
  let { offset, written } = cursor
  const stop =
    written + 16 * Math.min(Math.floor((cursor.end - offset) / bits), Math.floor((cursor.limit - written) / 16))
  // Multiplying by this divides exactly, for any number below 2^13.
  const inverse = Math.ceil((1 << 22) / radix)
  let queue = 0
  let queued = 0
  for (; written < stop; written += 2) {
    for (; queued < bits; queued += 8) queue = (queue << 8) | source[offset++]
    queued -= bits
    const pair = (queue >> queued) & ((1 << bits) - 1)
    const first = Math.imul(pair, inverse) >> 22
    target[written] = digits[first]
    target[written + 1] = digits[pair - first * radix]
  }
  cursor.offset = offset
  cursor.written = written
}

export function decodePairs({ values, radix, groupBytes: bits }: CodecTables, cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  let { offset, written } = cursor
  let next = offset
  let filled = written
  let queue = 0
  let queued = 0
  while (next + 2 <= end && written + bits <= limit) {
    const first = digitValue(values, codeAt(source, next++))
    if (first === SKIP) continue
    let second = digitValue(values, codeAt(source, next++))
    while (second === SKIP && next < end) second = digitValue(values, codeAt(source, next++))
    const pair = first * radix + second
    if (first < 0 || second < 0 || pair >= 1 << bits) break
    queue = (queue << bits) | pair
    for (queued += bits; queued >= 8; queued -= 8) target[filled++] = queue >> (queued - 8)
    if (queued === 0) {
      offset = next
      written = filled
    }
  }
  while (filled > written) target[--filled] = 0
  cursor.offset = offset
  cursor.written = written
}
