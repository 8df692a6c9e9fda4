import { isLineEnd } from '../core/basics/characters.js'
import { type TextInput, unitAt } from '../core/basics/input.js'
import { mayOpen } from '../core/pump/opening.js'
import { digitOf, type Scheme, SKIP } from '../core/pump/scheme.js'
import { findHyphenRun } from './hyphens.js'

/** Where the digits of a text end, if only padding and then skipped line ends follow them. */
export function digitsEnd({ values, padding }: Scheme, text: TextInput): number {
  let end = text.length
  for (let hasPad = false; end > 0; end--) {
    const last = unitAt(text, end - 1)
    if (last === padding && padding !== 0) hasPad = true
    else if (hasPad || !isLineEnd(last) || values[last] !== SKIP) break
  }
  return end
}

/**
 * The size of the data in a bit-packing text, if that ends as the encoder would end it. Otherwise -1. Skipped line ends
 * may follow, and padding may be missing unless the codec needs it. So the text is good under every option if it has
 * `count` digits before `end` and the rest there is skipped, which is for the caller to prove.
 */
export function plainSize(scheme: Scheme, text: TextInput, end = digitsEnd(scheme, text), count = end): number {
  const { values, bits, groupChars, padding } = scheme
  const lastDigit = end > 0 ? digitOf(values, unitAt(text, end - 1)) : -1
  if (lastDigit < 0) return -1
  let pads = text.length - end
  while (pads > 0 && unitAt(text, end + pads - 1) !== padding) pads--
  // The size of a group is a power of two, and a mask is quicker than a division.
  const missing = -count & (groupChars - 1)
  if (pads !== missing && (pads > 0 || scheme.needsPadding)) return -1
  const spareBits = (count * bits) & 7
  if (spareBits >= bits || (lastDigit & ((1 << spareBits) - 1)) !== 0) return -1
  if (count < end && mayOpenLikeFile(values, text)) return -1
  if (scheme.hidesBoundaries && findHyphenRun(text, 0) >= 0) return -1
  return (count * bits - spareBits) / 8
}

/** The first line of a key file could pass for digits and blanks. The text must hold a digit. */
function mayOpenLikeFile(values: Int8Array, text: TextInput): boolean {
  for (let at = 0; ; at++) {
    const code = unitAt(text, at)
    if (mayOpen(code)) return true
    if (digitOf(values, code) >= 0) return false
  }
}
