// A short message of a bit-packing format in plain JavaScript, a digit at a time.
import { codeAt, type TextInput } from '../core/basics/input.js'
import { borrowScratch, releaseScratch } from '../core/basics/scratch.js'
import { type CodecTables, digitValue, SKIP } from '../core/pump/codec-tables.js'
import type { DecodeShortcut, EncodeShortcut } from '../core/pump/fast-path.js'
import { canonicalDecodedSize, digitsEnd } from './canonical-size.js'

/** Past this many bytes, the kernels make up for the cost of the pump. */
const LONGEST = 128
const LONGEST_TEXT = 8 * LONGEST

export function encodeShortBits({ digits, radix, bits, groupChars, padding, shouldWipe }: CodecTables): EncodeShortcut {
  return {
    minLength: 0,
    maxLength: LONGEST,
    withResult(data, onResult) {
      const text = borrowScratch(LONGEST_TEXT)
      let count = 0
      let queue = 0
      let queued = 0
      for (let i = 0; i < data.length; i++) {
        queue = (queue << 8) | data[i]
        for (queued += 8; queued >= bits; queued -= bits)
          text[count++] = digits[(queue >> (queued - bits)) & (radix - 1)]
      }
      if (queued > 0) text[count++] = digits[(queue << (bits - queued)) & (radix - 1)]
      while (padding && count % groupChars !== 0) text[count++] = padding
      try {
        return onResult(text, count)
      } finally {
        releaseScratch(text, shouldWipe ? count : 0)
      }
    },
  }
}

/** Returns the count of bytes, or -1. */
function decodeShort(tables: CodecTables, text: TextInput, bytes: Uint8Array): number {
  const { values, bits } = tables
  const end = digitsEnd(tables, text)
  let digits = end
  for (let at = 0, written = 0, queue = 0, queued = 0; at < end; at++) {
    const value = digitValue(values, codeAt(text, at))
    if (value === SKIP) digits--
    else if (value < 0) return -1
    else {
      queue = (queue << bits) | value
      queued += bits
      if (queued < 8) continue
      queued -= 8
      bytes[written++] = queue >> queued
    }
  }
  return canonicalDecodedSize(tables, text, end, digits)
}

export function decodeShortBits(tables: CodecTables): DecodeShortcut {
  return {
    minLength: 0,
    maxLength: Math.floor((8 * LONGEST + 7) / tables.bits),
    withResult(text, onResult) {
      const most = (text.length * tables.bits) >> 3
      const bytes = borrowScratch(most)
      try {
        const size = decodeShort(tables, text, bytes)
        return size < 0 ? undefined : onResult(bytes, size)
      } finally {
        releaseScratch(bytes, tables.shouldWipe ? most : 0)
      }
    },
  }
}
