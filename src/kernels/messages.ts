// A short message of a bit-packing format in plain JavaScript, a digit at a time.
import type { MessageTier } from '../core/basics/backend.js'
import { type TextInput, unitAt } from '../core/basics/input.js'
import { borrow, giveBack } from '../core/basics/scratch.js'
import type { Take } from '../core/pump/kernel.js'
import { digitOf, type Scheme } from '../core/pump/scheme.js'

/** Past this many bytes, the kernels make up for the cost of the pump. */
const LONGEST = 128

/** The size of the data, if `text` ends as the encoder would end it, `skipped` characters aside. Otherwise -1. */
export function sizeIfCanonical(scheme: Scheme, text: TextInput, skipped = 0): number {
  const { values, bits, groupChars, padding, isReversed } = scheme
  let end = text.length
  if (padding) {
    while (end > 0 && unitAt(text, end - 1) === padding) end--
    if ((text.length - skipped) % groupChars !== 0 || text.length - end >= groupChars) return -1
  }
  if (end === 0 || isReversed) return -1
  const count = end - skipped
  const spareBits = ((count % 8) * bits) % 8
  const last = digitOf(values, unitAt(text, end - 1))
  if (last < 0 || spareBits >= bits || (last & ((1 << spareBits) - 1)) !== 0) return -1
  return (count * bits - spareBits) / 8
}

function encodeMessage<T>(scheme: Scheme, data: Uint8Array, wipes: boolean, take: Take<T>): T | undefined {
  const { digits, radix, bits, groupChars, padding } = scheme
  if (data.length > LONGEST || scheme.isReversed) return undefined
  const text = borrow(8 * LONGEST)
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
}

function decodeMessage<T>(scheme: Scheme, text: TextInput, wipes: boolean, take: Take<T>): T | undefined {
  const { values, bits } = scheme
  const size = scheme.family === 'bits' ? sizeIfCanonical(scheme, text) : -1
  if (size < 0 || size > LONGEST) return undefined
  const bytes = borrow(size)
  try {
    for (let at = 0, count = 0, queue = 0, queued = 0; count < size; at++) {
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
    giveBack(bytes, wipes ? size : 0)
  }
}

export const PLAIN_MESSAGES: MessageTier = { encodeMessage, decodeMessage }
