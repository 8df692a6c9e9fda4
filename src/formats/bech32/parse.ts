// Checks a bech32 text and reads its words, for `decodeBech32` and `decodeSegwit`.
import { MAX_ASCII } from '../../core/basics/characters.js'
import { type Bytes, checkText, codeAt, indexOfCode, substringOf, type TextInput } from '../../core/basics/input.js'
import { matches } from '../../core/basics/regexp.js'
import { borrowScratch, releaseScratch } from '../../core/basics/scratch.js'
import { type ErrorDetails, isMalformed, type MalformedCode, malformedError } from '../../core/errors.js'
import { type Prefix, prefixOf } from './prefix.js'
import {
  addWord,
  type Bech32Variant,
  CHECK_WORDS,
  IS_INVISIBLE,
  IS_LOWER,
  IS_NO_WORD,
  IS_UPPER,
  LONGEST_PREFIX,
  RESIDUES,
  SEPARATOR,
  tables,
  toBytes,
  WORD_MASK,
} from './words.js'

export function refuse(code: MalformedCode, position: number, reason: string, more?: Partial<ErrorDetails>): never {
  throw malformedError({ subject: 'bech32', code, position, reason, ...more })
}

/** A text with a good checksum. Its data is `words[start..end)`, each word at the position of its character. */
export interface Parsed {
  prefix: string
  variant: Bech32Variant
  words: Uint8Array
  start: number
  end: number
}

const BOTH_CASES = IS_UPPER | IS_LOWER

function traitsAt(table: Uint16Array, text: TextInput, index: number): number {
  const code = codeAt(text, index)
  return code <= MAX_ASCII ? table[code] : IS_INVISIBLE
}

/**
 * Refuses the first character that is invisible, in the other case, or no word although it stands from `start` on.
 * Returns the cases that it saw.
 */
function checkCharacters(text: TextInput, start: number, end: number): number {
  const { traits } = tables()
  let seen = 0
  for (let at = 0; at < end; at++) {
    const found = traitsAt(traits, text, at)
    seen |= found & BOTH_CASES
    if (found & (at < start ? IS_INVISIBLE : IS_INVISIBLE | IS_NO_WORD)) {
      refuse('INVALID_CHARACTER', at, 'invalid character', { character: codeAt(text, at) })
    }
    if (seen === BOTH_CASES) refuse('INVALID_CHARACTER', at, 'upper and lower case are mixed')
  }
  return seen
}

function lastSeparator(text: TextInput): number {
  if (typeof text !== 'string') return text.lastIndexOf(SEPARATOR)
  // Engines search a string far faster forwards.
  let last = -1
  for (let at = text.indexOf('1'); at >= 0; at = text.indexOf('1', at + 1)) last = at
  return last
}

function readPrefix(text: TextInput, length: number, expected: string | undefined): Prefix {
  const prefix = prefixOf(substringOf(text, 0, length))
  if (expected === undefined || prefix.text === expected) return prefix
  let same = 0
  while (prefix.text[same] === expected[same]) same++
  return refuse('INVALID_CHARACTER', same, `another prefix than '${expected}'`)
}

const COLON = 0x3a
const SCHEME_HINT = "this looks like a URI: remove its scheme, up to the ':', and any query"

function opensWithScheme(text: TextInput): boolean {
  const colon = indexOfCode(text, COLON)
  return colon > 0 && colon < LONGEST_PREFIX && matches(/^[a-z][a-z\d+.-]*$/i, substringOf(text, 0, colon))
}

/** Checks a text, and returns what `use` makes of it. The words are wiped afterwards. */
export function parseBech32<T>(
  input: TextInput,
  expectedPrefix: string | undefined,
  limit: number,
  use: (parsed: Parsed) => T,
): T {
  const text = checkText(input)
  const size = Math.min(text.length, limit)
  const words = borrowScratch(size)
  let parsed: Parsed | undefined
  try {
    parsed = readWords(text, expectedPrefix, limit, words)
    return use(parsed)
  } catch (error) {
    // A prefix may hold a colon, so a scheme is blamed only where nothing speaks for such a prefix.
    const mayBeUri = isMalformed(error) && !parsed && !expectedPrefix?.includes(':')
    throw mayBeUri && opensWithScheme(text) ? malformedError({ ...error.details, hint: SCHEME_HINT }) : error
  } finally {
    releaseScratch(words, size)
  }
}

function readWords(text: TextInput, expectedPrefix: string | undefined, limit: number, words: Uint8Array): Parsed {
  const { length } = text
  if (length > limit) refuse('INVALID_LENGTH', length, `the option limit allows ${limit} characters, but the text ends`)
  const separatorAt = lastSeparator(text)
  const start = separatorAt + 1
  if (separatorAt < 0) refuse('INVALID_LENGTH', length, "no '1' ends the prefix in the text that ends")
  if (separatorAt === 0 || separatorAt > LONGEST_PREFIX) {
    refuse('INVALID_LENGTH', length, `the prefix is not 1 to ${LONGEST_PREFIX} characters long in the text that ends`)
  }
  let seen = checkCharacters(text, start, start)
  const prefix = readPrefix(text, separatorAt, expectedPrefix)
  const { traits, feedback } = tables()
  let { checksum } = prefix
  for (let at = start; at < length; at++) {
    const found = traitsAt(traits, text, at)
    seen |= found
    words[at] = found & WORD_MASK
    checksum = addWord(feedback, checksum, found & WORD_MASK)
  }
  // Only a bad text is looked at again, to find the place.
  if (seen & (IS_INVISIBLE | IS_NO_WORD) || (seen & BOTH_CASES) === BOTH_CASES) checkCharacters(text, start, length)
  if (length - start < CHECK_WORDS) refuse('INVALID_LENGTH', length, 'the text is cut short')
  const variant = checksum === RESIDUES.bech32 ? 'bech32' : 'bech32m'
  if (checksum !== RESIDUES[variant]) refuse('INVALID_CHECK', length, 'the checksum is wrong in the text that ends')
  return { prefix: prefix.text, variant, words, start, end: length - CHECK_WORDS }
}

export function checkVariant({ variant, end }: Parsed, expected: Bech32Variant): void {
  if (variant === expected) return
  refuse(
    'INVALID_CHECK',
    end + CHECK_WORDS,
    `the checksum is that of ${variant}, not of ${expected}, in the text that ends`,
  )
}

export function bytesOf({ words, end }: Parsed, start: number, hint?: string): Bytes {
  const bytes = toBytes(words, start, end)
  return bytes ?? refuse('TRAILING_BITS', end - 1, 'bits are left over after the last byte', { hint })
}
