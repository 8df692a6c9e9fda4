// A short message of a bit-packing format in plain JavaScript, a digit at a time.
import { unitAt } from '../core/basics/input.js'
import { borrow, copyOf, giveBack, stringOf } from '../core/basics/scratch.js'
import { digitOf, type Scheme } from '../core/pump/scheme.js'
import { type DecodeShortcut, type EncodeShortcut, lending } from '../core/pump/shortcut.js'
import { plainSize } from './plain-size.js'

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

export function decodeShortBits(scheme: Scheme): DecodeShortcut {
  const { values, bits, wipes } = scheme
  return lending(copyOf, (text, take) => {
    const size = text.length * bits > 8 * LONGEST ? -1 : plainSize(scheme, text)
    if (size < 0) return undefined
    const bytes = borrow(size)
    let count = 0
    try {
      for (let at = 0, queue = 0, queued = 0; count < size; at++) {
        const value = digitOf(values, unitAt(text, at))
        if (value < 0) return undefined
        queue = (queue << bits) | value
        queued += bits
        if (queued < 8) continue
        queued -= 8
        bytes[count++] = queue >> queued
      }
      return take(bytes, size)
    } finally {
      giveBack(bytes, wipes ? count : 0)
    }
  })
}
