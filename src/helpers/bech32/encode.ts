import { withBytes } from '../../core/data.js'
import { type DataInput, isByteArray, wrongType } from '../../core/input.js'
import { NO_BYTES } from '../../core/pump.js'
import { borrow, giveBack, stringOf } from '../../core/scratch.js'
import { checkOptionNames } from '../arguments.js'
import { checkPrefix, checkSettings } from './arguments.js'
import {
  type Bech32Variant,
  CHECK_WORDS,
  checksumOf,
  DEFAULT_LIMIT,
  RESIDUES,
  SEPARATOR,
  tables,
  toWords,
  WORD_BITS,
  WORD_MASK,
} from './words.js'

/** The options of `encodeBech32`. */
export interface EncodeBech32Options {
  /** `'bech32'` by default. */
  variant?: Bech32Variant
  /** The most characters, 90 by default. `Infinity` lifts the limit. */
  limit?: number
  /** Whether the data is 5-bit values in a `Uint8Array`, and not bytes. */
  words?: boolean
}

export const OWNER = { name: 'bech32', wipes: true }

/** Writes a text whose data is `words` and then `bytes`, cut into words. */
export function writeBech32(
  prefix: string,
  words: Uint8Array,
  bytes: Uint8Array,
  variant: Bech32Variant,
  limit: number,
): string {
  const start = prefix.length + 1
  const checkAt = start + words.length + Math.ceil((bytes.length * 8) / WORD_BITS)
  const length = checkAt + CHECK_WORDS
  if (length > limit) throw new RangeError(`bech32: the text would have ${length} characters, and limit is ${limit}`)
  const { codes } = tables()
  const text = borrow(length)
  try {
    for (let i = 0; i < prefix.length; i++) text[i] = prefix.charCodeAt(i)
    text[prefix.length] = SEPARATOR
    for (let i = 0; i < words.length; i++) text[start + i] = words[i]
    toWords(bytes, text, start + words.length)
    for (let at = checkAt; at < length; at++) text[at] = 0
    let checksum = checksumOf(prefix, text, start, length) ^ RESIDUES[variant]
    for (let at = length - 1; at >= checkAt; at--, checksum >>= WORD_BITS) text[at] = checksum & WORD_MASK
    for (let at = start; at < length; at++) text[at] = codes[text[at]]
    return stringOf(text, length)
  } finally {
    giveBack(text, length)
  }
}

/** Writes `prefix`, a `1`, the data and a checksum, all in lower case. A bad argument is a `RangeError`. */
export function encodeBech32(prefix: string, data: DataInput, options?: EncodeBech32Options): string {
  if (options !== undefined) checkOptionNames(options, ['variant', 'limit', 'words'])
  const { variant = 'bech32', limit = DEFAULT_LIMIT, words = false } = options ?? {}
  checkSettings(variant, limit, words)
  const lowerPrefix = checkPrefix(prefix)
  if (!words) return withBytes(OWNER, data, (bytes) => writeBech32(lowerPrefix, NO_BYTES, bytes, variant, limit))
  if (!isByteArray(data)) throw wrongType('words in a Uint8Array', data)
  if (data.some((word) => word > WORD_MASK)) throw new RangeError(`A word must be from 0 to ${WORD_MASK}`)
  return writeBech32(lowerPrefix, data, NO_BYTES, variant, limit)
}
