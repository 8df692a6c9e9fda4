// The shortcuts of the bit-packing formats: the engine's own methods where there are some, and otherwise ours.
import { backend, type NativeTier } from '../core/basics/backend.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { unlessRefused } from '../core/basics/probes.js'
import { allocate, borrow, copyOf, giveBack } from '../core/basics/scratch.js'
import type { Shortcut, Take } from '../core/pump/kernel.js'
import type { Scheme } from '../core/pump/scheme.js'
import { PLAIN_MESSAGES, sizeIfCanonical } from './messages.js'

export function encodeShortcut(
  scheme: Scheme,
  native: NativeTier | undefined,
  wipes: boolean,
): Shortcut<Uint8Array, string> {
  const messages = backend().simd ?? PLAIN_MESSAGES
  return { make: native?.encode, lend: (data, take) => messages.encodeMessage(scheme, data, wipes, take) }
}

/** A line of wrapped text is hardly ever longer. */
const LONGEST_LINE = 128

/** A short text is not worth the look. */
function seemsWrapped(text: string): boolean {
  return text.length > 8 * LONGEST_LINE && text.slice(0, LONGEST_LINE).includes('\n')
}

/** A longer text goes through the pump, in pieces that stay in the cache. */
const LONGEST_CACHED = 1 << 17
/** But Node reads a whole string where it lies, and copies a slice. Up to this length, that outweighs the cache. */
const LONGEST_IN_PLACE = 1 << 23

/** @param isPlain Whether a text holds nothing that the format watches for. */
export function decodeShortcut(
  scheme: Scheme,
  native: NativeTier | undefined,
  wipes: boolean,
  isPlain?: (text: TextInput) => boolean,
): Shortcut<TextInput, Bytes> {
  const { simd, longestCopied } = backend()
  const messages = simd ?? PLAIN_MESSAGES
  const byOurselves = <T>(text: TextInput, take: Take<T>): T | undefined =>
    !isPlain || isPlain(text) ? messages.decodeMessage(scheme, text, wipes, take) : undefined
  if (!native?.decodeInto) return { lend: byOurselves }

  const { decode, decodeInto, sizeInLines, slowerUpTo } = native
  const suitsEngine = (text: TextInput): text is string => typeof text === 'string' && text.length > slowerUpTo
  const sizeIfPlain = (text: string, longest: number): number => {
    if (text.length > longest) return -1
    const size = seemsWrapped(text) ? (sizeInLines?.(text) ?? -1) : sizeIfCanonical(scheme, text)
    return size >= 0 && (!isPlain || isPlain(text)) ? size : -1
  }
  const lendNatively = <T>(text: string, size: number, take: Take<T>): T | undefined => {
    const scratch = borrow(size)
    try {
      return decodeInto(text, size, scratch) ? take(scratch, size) : undefined
    } finally {
      giveBack(scratch, wipes ? size : 0)
    }
  }
  return {
    make(text) {
      if (!suitsEngine(text)) return byOurselves(text, copyOf)
      const size = sizeIfPlain(text, decode ? LONGEST_CACHED : LONGEST_IN_PLACE)
      if (size < 0) return undefined
      if (size <= longestCopied) return lendNatively(text, size, copyOf)
      const bytes = decode ? unlessRefused(() => decode(text)) : allocate(size, true)
      if (bytes && (decode ? bytes.length === size : decodeInto(text, size, bytes))) return bytes
      if (wipes) bytes?.fill(0)
      return undefined
    },
    lend(text, take) {
      if (!suitsEngine(text)) return byOurselves(text, take)
      const size = sizeIfPlain(text, LONGEST_CACHED)
      return size < 0 ? undefined : lendNatively(text, size, take)
    },
  }
}
