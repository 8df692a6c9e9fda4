import { withBytes } from '../../core/basics/data.js'
import { type Bytes, checkCount, type DataInput, type TextInput } from '../../core/basics/input.js'
import { OWNER, writeBech32 } from './encode.js'
import { bytesOf, checkVariant, parseBech32, refuse } from './parse.js'
import { prefixOf } from './prefix.js'
import { type Bech32Variant, DEFAULT_LIMIT } from './words.js'

const HIGHEST_VERSION = 16

function variantOf(version: number): Bech32Variant {
  return version === 0 ? 'bech32' : 'bech32m'
}

/** The rule that a program of this size breaks, if there is one. */
function brokenRule(version: number, size: number): string | undefined {
  if (version === 0) return size === 20 || size === 32 ? undefined : 'a program of version 0 has 20 or 32 bytes'
  return size >= 2 && size <= 40 ? undefined : 'a program has 2 to 40 bytes'
}

/**
 * Writes a Bitcoin segwit address: in bech32 for version 0, and in bech32m for 1 to 16. A program of a size that its version
 * does not allow is a `RangeError`.
 *
 * @param program Bytes. A string is taken as UTF-8, not as hex.
 * @example
 * encodeSegwit('bc', 16, Uint8Array.of(0x75, 0x1e)) // => 'bc1sw50qgdz25j'
 */
export function encodeSegwit(prefix: string, version: number, program: DataInput): string {
  const checked = prefixOf(prefix)
  checkCount('version', version, HIGHEST_VERSION)
  return withBytes(OWNER, program, (bytes) => {
    const rule = brokenRule(version, bytes.length)
    if (rule) throw new RangeError(`bech32: ${rule}, not ${bytes.length}`)
    return writeBech32(checked, Uint8Array.of(version), bytes, variantOf(version), DEFAULT_LIMIT)
  })
}

/**
 * Reads a Bitcoin segwit address into its version and its program, or throws a `MalformedEncodingException`.
 *
 * @param prefix The prefix that it must have: `'bc'`, `'tb'` for the test networks, or `'bcrt'`.
 * @example
 * decodeSegwit('bc1sw50qgdz25j', 'bc') // => { version: 16, program: Uint8Array.of(0x75, 0x1e) }
 */
export function decodeSegwit(text: TextInput, prefix: string): { version: number; program: Bytes } {
  return parseBech32(text, prefixOf(prefix).text, DEFAULT_LIMIT, (parsed) => {
    const { words, start, end } = parsed
    if (start === end) refuse('INVALID_LENGTH', text.length, 'there is no version in the text that ends')
    const version = words[start]
    if (version > HIGHEST_VERSION) refuse('INVALID_VALUE', start, `a version above ${HIGHEST_VERSION}`)
    checkVariant(parsed, variantOf(version))
    const program = bytesOf(parsed, start + 1)
    const rule = brokenRule(version, program.length)
    if (rule) refuse('INVALID_LENGTH', text.length, `${rule}, not the ${program.length} of the text that ends`)
    return { version, program }
  })
}
