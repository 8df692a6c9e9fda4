import { isLineEnd } from '../core/basics/characters.js'
import { type TextInput, unitAt } from '../core/basics/input.js'
import { digitOf, type Scheme, SKIP } from '../core/pump/scheme.js'
import { findHyphenRun } from './hyphens.js'

/**
 * The size of the data in a bit-packing text, if that ends as the encoder would end it. Otherwise -1. Skipped line ends
 * may follow, and padding may be missing unless the codec needs it. So the text is good under every option if all the
 * rest is digits, which is for the caller to prove.
 *
 * @param countSkipped Counts the characters before `end` that are skipped. It may miss some.
 */
export function plainSize(scheme: Scheme, text: TextInput, countSkipped?: (end: number) => number): number {
  const { values, bits, groupChars, padding } = scheme
  let end = text.length
  let pads = 0
  let last = 0
  for (; end > 0; end--) {
    last = unitAt(text, end - 1)
    if (last === padding && padding !== 0) pads++
    else if (pads > 0 || !isLineEnd(last) || values[last] !== SKIP) break
  }
  const lastDigit = digitOf(values, last)
  if (end === 0 || lastDigit < 0) return -1
  const count = end - (countSkipped?.(end) ?? 0)
  const isPadded = pads < groupChars && (count + pads) % groupChars === 0
  if (!isPadded && (pads > 0 || scheme.needsPadding)) return -1
  const spareBits = ((count % 8) * bits) % 8
  if (spareBits >= bits || (lastDigit & ((1 << spareBits) - 1)) !== 0) return -1
  if (scheme.hidesBoundaries && findHyphenRun(text, 0) >= 0) return -1
  return (count * bits - spareBits) / 8
}

/** How many digits hold `size` bytes. */
export function digitCount({ bits }: Scheme, size: number): number {
  return Math.ceil((size * 8) / bits)
}
