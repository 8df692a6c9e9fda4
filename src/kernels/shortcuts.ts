// The shortcuts of the bit-packing formats: the engine's own methods where there are some, and otherwise SIMD.
import { backend, type NativeTier } from '../core/backend.js'
import type { Bytes, TextInput } from '../core/input.js'
import type { Shortcut, Take } from '../core/kernel.js'
import { digitOf, type Scheme } from '../core/scheme.js'
import { borrow, giveBack } from '../core/scratch.js'

export function encodeShortcut(
  scheme: Scheme,
  native: NativeTier | undefined,
  wipes: boolean,
): Shortcut<Uint8Array, string> {
  const { simd } = backend()
  return { make: native?.encode, lend: simd && ((data, take) => simd.encodeMessage(scheme, data, wipes, take)) }
}

/** A line of wrapped text is hardly ever longer. */
const LONGEST_LINE = 128

/** The size of the data, if `text` ends as the encoder would end it and seems to be one line. Otherwise -1. */
function sizeIfCanonical({ values, bits, groupChars, padding }: Scheme, text: string): number {
  let count = text.length
  if (padding) {
    while (text.charCodeAt(count - 1) === padding) count--
    if (text.length % groupChars !== 0 || text.length - count >= groupChars) return -1
  }
  const spareBits = ((count % 8) * bits) % 8
  const last = digitOf(values, text.charCodeAt(count - 1))
  if (last < 0 || spareBits >= bits || last % (1 << spareBits) !== 0) return -1
  if (count > 2 * LONGEST_LINE && text.slice(0, LONGEST_LINE).includes('\n')) return -1
  return (count * bits - spareBits) / 8
}

/** Longer results go through the pump, in pieces that stay in the cache. */
const LONGEST_LENT = 1 << 16

/** @param isPlain Whether a text holds nothing that the format watches for. */
export function decodeShortcut(
  scheme: Scheme,
  native: NativeTier | undefined,
  wipes: boolean,
  isPlain = (_text: TextInput): boolean => true,
): Shortcut<TextInput, Bytes> {
  const { simd } = backend()
  const { decode, decodeInto } = native ?? {}
  const longestForSimd = simd ? (native?.slowerUpTo ?? Number.POSITIVE_INFINITY) : 0
  const suitsEngine = (text: TextInput): text is string => typeof text === 'string' && text.length > longestForSimd

  const make = (text: TextInput): Bytes | undefined => {
    if (!suitsEngine(text)) return undefined
    const size = sizeIfCanonical(scheme, text)
    return size > 0 && isPlain(text) ? decode?.(text, size) : undefined
  }

  const lend = <T>(text: TextInput, take: Take<T>): T | undefined => {
    if (!decodeInto || !suitsEngine(text)) {
      return simd && isPlain(text) ? simd.decodeMessage(scheme, text, wipes, take) : undefined
    }
    const size = sizeIfCanonical(scheme, text)
    if (size <= 0 || size > LONGEST_LENT || !isPlain(text)) return undefined
    const scratch = borrow(size)
    try {
      return decodeInto(text, size, scratch) ? take(scratch, size) : undefined
    } finally {
      giveBack(scratch, wipes ? size : 0)
    }
  }
  return { make: decode && make, lend }
}
