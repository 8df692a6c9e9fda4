import { wrongTypeError } from '../../core/basics/input.js'
import { matches } from '../../core/basics/regexp.js'
import { addWord, LONGEST_PREFIX, tables, WORD_BITS, WORD_MASK } from './words.js'

export interface Prefix {
  /** In lower case. */
  readonly text: string
  /** The checksum of a text up to its first word. */
  readonly checksum: number
}

/** A program mostly keeps to one prefix. */
let last: Prefix | undefined

/** Checks a prefix before it folds its case, since U+212A would become a `k`. */
export function prefixOf(given: unknown): Prefix {
  if (last && given === last.text) return last
  if (typeof given !== 'string') throw wrongTypeError('a string as prefix', given)
  if (given.length > LONGEST_PREFIX || !matches(/^[!-~]+$/, given)) {
    throw new RangeError(`A bech32 prefix is 1 to ${LONGEST_PREFIX} visible ASCII characters`)
  }
  const text = given.toLowerCase()
  const { feedback } = tables()
  let checksum = 1
  for (let i = 0; i < text.length; i++) checksum = addWord(feedback, checksum, text.charCodeAt(i) >> WORD_BITS)
  checksum = addWord(feedback, checksum, 0)
  for (let i = 0; i < text.length; i++) checksum = addWord(feedback, checksum, text.charCodeAt(i) & WORD_MASK)
  // `text` may be a substring that keeps the caller's whole input alive, so the cache gets a copy.
  last = { text: [...text].join(''), checksum }
  return last
}
