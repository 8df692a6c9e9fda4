// A short message of a bit-packing format in plain JavaScript, a digit at a time.
import { type TextInput, unitAt } from '../core/basics/input.js'
import { borrow, copyOf, giveBack, stringOf } from '../core/basics/scratch.js'
import { digitOf, type Scheme, SKIP } from '../core/pump/scheme.js'
import { type DecodeShortcut, type EncodeShortcut, lending } from '../core/pump/shortcut.js'
import { digitsEnd, plainSize } from './plain-size.js'

/** Past this many bytes, the kernels make up for the cost of the pump. */
const LONGEST = 128
const LONGEST_TEXT = 8 * LONGEST

export function encodeShortBits({ digits, radix, bits, groupChars, padding, wipes }: Scheme): EncodeShortcut {
  return lending(stringOf, (data, take) => {
    if (data.length > LONGEST) return undefined
    const text = borrow(LONGEST_TEXT)
    let count = 0
    let queue = 0
    let queued = 0
    for (let i = 0; i < data.length; i++) {
      queue = (queue << 8) | data[i]
      for (queued += 8; queued >= bits; queued -= bits) text[count++] = digits[(queue >> (queued - bits)) & (radix - 1)]
    }
    if (queued > 0) text[count++] = digits[(queue << (bits - queued)) & (radix - 1)]
    while (padding && count % groupChars !== 0) text[count++] = padding
    try {
      return take(text, count)
    } finally {
      giveBack(text, wipes ? count : 0)
    }
  })
}

/** Returns the count of bytes, or -1. */
function decodeShort(scheme: Scheme, text: TextInput, bytes: Uint8Array): number {
  const { values, bits } = scheme
  const end = digitsEnd(scheme, text)
  let digits = end
  for (let at = 0, written = 0, queue = 0, queued = 0; at < end; at++) {
    const value = digitOf(values, unitAt(text, at))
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
  return plainSize(scheme, text, end, digits)
}

export function decodeShortBits(scheme: Scheme): DecodeShortcut {
  return lending(copyOf, (text, take) => {
    const most = Math.floor((text.length * scheme.bits) / 8)
    if (most > LONGEST) return undefined
    const bytes = borrow(most)
    try {
      const size = decodeShort(scheme, text, bytes)
      return size < 0 ? undefined : take(bytes, size)
    } finally {
      giveBack(bytes, scheme.wipes ? most : 0)
    }
  })
}
