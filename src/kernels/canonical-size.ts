import { isLineBreak } from '../core/basics/characters.js'
import { codeAt, type TextInput } from '../core/basics/input.js'
import { type CodecTables, digitValue, SKIP } from '../core/pump/codec-tables.js'
import { mayStartFileHeader } from '../core/pump/start-of-text-filter.js'
import { findHyphenRun } from './hyphens.js'

/** Where the digits of a text end, if only padding and then skipped line ends follow them. */
export function digitsEnd({ values, padding }: CodecTables, text: TextInput): number {
  let end = text.length
  for (let hasPad = false; end > 0; end--) {
    const last = codeAt(text, end - 1)
    if (last === padding && padding !== 0) hasPad = true
    else if (hasPad || !isLineBreak(last) || values[last] !== SKIP) break
  }
  return end
}

/**
 * The size of the data in a bit-packing text, if that ends as the encoder would end it. Otherwise -1. Skipped line ends
 * may follow, and padding may be missing unless the codec needs it. So the text is good under every option if it has
 * `count` digits before `end` and the rest there is skipped, which is for the caller to prove.
 */
export function canonicalDecodedSize(
  tables: CodecTables,
  text: TextInput,
  end = digitsEnd(tables, text),
  count = end,
): number {
  const { values, bits, groupChars, padding } = tables
  const lastDigit = end > 0 ? digitValue(values, codeAt(text, end - 1)) : -1
  if (lastDigit < 0) return -1
  let pads = text.length - end
  while (pads > 0 && codeAt(text, end + pads - 1) !== padding) pads--
  // The size of a group is a power of two, and a mask is quicker than a division.
  const missing = -count & (groupChars - 1)
  if (pads !== missing && (pads > 0 || tables.requiresPadding)) return -1
  const spareBits = (count * bits) & 7
  if (spareBits >= bits || (lastDigit & ((1 << spareBits) - 1)) !== 0) return -1
  if (count < end && mayOpenLikeFile(values, text)) return -1
  if (tables.rejectsPemBoundaries && findHyphenRun(text, 0) >= 0) return -1
  return (count * bits - spareBits) / 8
}

/** The first line of a key file could pass for digits and blanks. The text must hold a digit. */
function mayOpenLikeFile(values: Int8Array, text: TextInput): boolean {
  for (let at = 0; ; at++) {
    const code = codeAt(text, at)
    if (mayStartFileHeader(code)) return true
    if (digitValue(values, code) >= 0) return false
  }
}
