import { withBytes } from '../../core/basics/data.js'
import { type DataInput, EMPTY_BYTES, expectedBytesError, isByteArray } from '../../core/basics/input.js'
import { borrowScratch, releaseScratch, unitsToString } from '../../core/basics/scratch.js'
import { checkOptionNames } from '../../helpers/arguments.js'
import { checkSettings, type EncodeBech32Options } from './options.js'
import { type Prefix, prefixOf } from './prefix.js'
import {
  addPair,
  addWord,
  type Bech32Variant,
  CHECK_WORDS,
  DEFAULT_LIMIT,
  PAIR_BITS,
  PAIR_MASK,
  RESIDUES,
  SEPARATOR,
  tables,
  WORD_BITS,
  WORD_MASK,
} from './words.js'

export const OWNER = { name: 'bech32', shouldWipe: true }

/** Writes a text whose data is `words` and then `bytes`, cut into words. */
export function writeBech32(
  prefix: Prefix,
  words: Uint8Array,
  bytes: Uint8Array,
  variant: Bech32Variant,
  limit: number,
): string {
  const start = prefix.text.length + 1
  const checkAt = start + words.length + Math.ceil((bytes.length * 8) / WORD_BITS)
  const length = checkAt + CHECK_WORDS
  if (length > limit) throw new RangeError(`bech32: the text would have ${length} characters, and limit is ${limit}`)
  const { codes, feedback, pairFeedback } = tables()
  const text = borrowScratch(length)
  try {
    for (let i = 0; i < prefix.text.length; i++) text[i] = prefix.text.charCodeAt(i)
    text[prefix.text.length] = SEPARATOR
    let { checksum } = prefix
    let at = start
    for (let i = 0; i < words.length; i++) {
      checksum = addWord(feedback, checksum, words[i])
      text[at++] = codes[words[i]]
    }
    for (let i = 0, queue = 0, queued = 0; at < checkAt; ) {
      // Zeros fill the last word.
      for (; queued < PAIR_BITS; queued += 8) queue = (queue << 8) | (i < bytes.length ? bytes[i++] : 0)
      queued -= PAIR_BITS
      const pair = (queue >> queued) & PAIR_MASK
      text[at++] = codes[pair >> WORD_BITS]
      if (at === checkAt) checksum = addWord(feedback, checksum, pair >> WORD_BITS)
      else {
        text[at++] = codes[pair & WORD_MASK]
        checksum = addPair(pairFeedback, checksum, pair)
      }
    }
    for (let i = 0; i < CHECK_WORDS; i += 2) checksum = addPair(pairFeedback, checksum, 0)
    checksum ^= RESIDUES[variant]
    for (let i = CHECK_WORDS - 1; i >= 0; i--) text[at++] = codes[(checksum >> (i * WORD_BITS)) & WORD_MASK]
    return unitsToString(text, length)
  } finally {
    releaseScratch(text, length)
  }
}

/**
 * Encodes bytes, or a string as UTF-8, as bech32: `prefix`, a `1`, the data and a checksum, all in lower case. A bad prefix,
 * or a text longer than `limit`, is a `RangeError`.
 *
 * @example
 * encodeBech32('note', 'kiwi') // => 'note1dd5hw6g083p3n'
 */
export function encodeBech32(prefix: string, data: DataInput, options?: EncodeBech32Options): string {
  if (options !== undefined) checkOptionNames(options, ['variant', 'limit', 'words'])
  const { variant = 'bech32', limit = DEFAULT_LIMIT, words = false } = options ?? {}
  checkSettings(variant, limit, words)
  const checked = prefixOf(prefix)
  if (!words) return withBytes(OWNER, data, (bytes) => writeBech32(checked, EMPTY_BYTES, bytes, variant, limit))
  if (!isByteArray(data)) throw expectedBytesError('words in a Uint8Array', data)
  if (data.some((word) => word > WORD_MASK)) throw new RangeError(`A word must be from 0 to ${WORD_MASK}`)
  return writeBech32(checked, data, EMPTY_BYTES, variant, limit)
}
