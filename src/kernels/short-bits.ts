// The JavaScript shortcuts for short messages in bit-packed formats. They convert whole blocks, and then
// the rest one digit at a time.
import type { TextInput } from '../core/basics/input.js'
import { borrowScratch, releaseScratch } from '../core/basics/scratch.js'
import { type CodecTables, digitAt, SKIP } from '../core/pump/codec-tables.js'
import type { DecodeShortcut, EncodeShortcut } from '../core/pump/fast-path.js'
import { decodeGroups, encodeBlocks } from './bits.js'
import { canonicalDecodedSize, digitsEnd } from './canonical-size.js'

/** For more bytes than this, the speed of the kernels outweighs the setup cost of the pump. */
const MAX_DATA_SIZE = 1024

export function encodeShortBits(tables: CodecTables): EncodeShortcut {
  const { digits, radix, bits, groupChars, padding, shouldWipe } = tables
  return {
    minLength: 0,
    maxLength: MAX_DATA_SIZE,
    withResult(data, onResult) {
      const text = borrowScratch(8 * data.length + groupChars)
      const blocks = Math.floor(data.length / bits)
      encodeBlocks(tables, data, 0, blocks, text, 0)
      let count = 8 * blocks
      let bitBuffer = 0
      let bitCount = 0
      for (let i = bits * blocks; i < data.length; i++) {
        bitBuffer = (bitBuffer << 8) | data[i]
        for (bitCount += 8; bitCount >= bits; bitCount -= bits)
          text[count++] = digits[(bitBuffer >> (bitCount - bits)) & (radix - 1)]
      }
      if (bitCount > 0) text[count++] = digits[(bitBuffer << (bits - bitCount)) & (radix - 1)]
      while (padding && count % groupChars !== 0) text[count++] = padding
      try {
        return onResult(text, count)
      } finally {
        releaseScratch(text, shouldWipe ? count : 0)
      }
    },
  }
}

/** Returns the number of bytes, or -1 if the pump has to decode the text. */
function decodeShort(tables: CodecTables, text: TextInput, bytes: Uint8Array): number {
  const { values, bits } = tables
  const end = digitsEnd(tables, text)
  const groups = decodeGroups(tables, text, 0, end, bytes)
  let digitCount = (groups.written * 8) / bits
  for (let index = groups.read, written = groups.written, bitBuffer = 0, bitCount = 0; index < end; index++) {
    const value = digitAt(values, text, index)
    if (value === SKIP) continue
    if (value < 0) return -1
    digitCount++
    bitBuffer = (bitBuffer << bits) | value
    bitCount += bits
    if (bitCount < 8) continue
    bitCount -= 8
    bytes[written++] = bitBuffer >> bitCount
  }
  return canonicalDecodedSize(tables, text, end, digitCount)
}

export function decodeShortBits(tables: CodecTables): DecodeShortcut {
  return {
    minLength: 0,
    maxLength: Math.floor((8 * MAX_DATA_SIZE + 7) / tables.bits),
    withResult(text, onResult) {
      const maxSize = (text.length * tables.bits) >> 3
      const bytes = borrowScratch(maxSize)
      try {
        const size = decodeShort(tables, text, bytes)
        return size < 0 ? undefined : onResult(bytes, size)
      } finally {
        releaseScratch(bytes, tables.shouldWipe ? maxSize : 0)
      }
    },
  }
}
