// Between bytes and a BigInt by way of hexadecimal, which an engine converts in linear time. Shifting would be quadratic.
import { unitsToString } from '../../../core/basics/scratch.js'

const HEX_DIGITS = '0123456789abcdef'
const DIGIT_ZERO = 0x30
const LETTER_A = 0x61

export function readBigEndian(bytes: Uint8Array): bigint {
  const codes = new Uint8Array(2 * bytes.length)
  for (let at = 0, i = 0; at < bytes.length; at++) {
    codes[i++] = HEX_DIGITS.charCodeAt(bytes[at] >> 4)
    codes[i++] = HEX_DIGITS.charCodeAt(bytes[at] & 0xf)
  }
  try {
    return BigInt(`0x${unitsToString(codes, codes.length)}`)
  } finally {
    codes.fill(0)
  }
}

/** @param hex The `toString(16)` of a number that fits. */
export function writeBigEndian(hex: string, bytes: Uint8Array): void {
  const padded = hex.padStart(2 * bytes.length, '0')
  const nibbleAt = (index: number): number => {
    const code = padded.charCodeAt(index)
    return code < LETTER_A ? code - DIGIT_ZERO : code - LETTER_A + 10
  }
  for (let at = 0, i = 0; at < bytes.length; at++, i += 2) bytes[at] = (nibbleAt(i) << 4) | nibbleAt(i + 1)
}
