// Validates bech32 text and reads its words, for `decodeBech32` and `decodeSegwit`.
import { type Bytes, checkText, codeAt, codePointAt, substringOf, type TextInput } from '../../core/basics/input.js'
import { matches } from '../../core/basics/regexp.js'
import { borrowScratch, releaseScratch } from '../../core/basics/scratch.js'
import { indexOfCode } from '../../core/basics/search.js'
import { type ErrorDetails, isMalformed, type MalformedCode, malformedError } from '../../core/errors.js'
import { type Prefix, parsePrefix } from './prefix.js'
import {
  type Bech32Variant,
  CHECKSUM_CONSTANTS,
  CHECKSUM_LENGTH,
  LOWERCASE,
  MAX_PREFIX_LENGTH,
  NOT_IN_ALPHABET,
  NOT_VISIBLE_ASCII,
  SEPARATOR,
  tables,
  UPPERCASE,
  updateChecksum,
  updateChecksumWithPair,
  wordsToBytes,
} from './words.js'

export function fail(code: MalformedCode, position: number, reason: string, details?: Partial<ErrorDetails>): never {
  throw malformedError({ subject: 'bech32', code, position, reason, ...details })
}

/** Text with a valid checksum. Its data is `words[start..end)`, and each word has the same index as its character. */
export interface ParsedBech32 {
  prefix: string
  variant: Bech32Variant
  words: Uint8Array
  start: number
  end: number
}

const MIXED_CASE = UPPERCASE | LOWERCASE
const INVALID_IN_DATA = NOT_VISIBLE_ASCII | NOT_IN_ALPHABET

function entryAt(decodeTable: Uint16Array, text: TextInput, index: number): number {
  const code = codeAt(text, index)
  // This is `MAX_ASCII`, as a literal for the reason given in words.ts.
  return code <= 0x7f ? decodeTable[code] : NOT_VISIBLE_ASCII
}

/** Throws at the first character before `end` that is invalid or makes the case mixed. Returns the case flags seen. */
function checkCharacters(text: TextInput, dataStart: number, end: number): number {
  const { decodeTable } = tables()
  let caseFlags = 0
  for (let i = 0; i < end; i++) {
    const entry = entryAt(decodeTable, text, i)
    caseFlags |= entry & MIXED_CASE
    if (entry & (i < dataStart ? NOT_VISIBLE_ASCII : INVALID_IN_DATA)) {
      fail('INVALID_CHARACTER', i, 'invalid character', { character: codePointAt(text, i) })
    }
    if (caseFlags === MIXED_CASE) fail('INVALID_CHARACTER', i, 'mixed case')
  }
  return caseFlags
}

function lastIndexOfSeparator(text: TextInput): number {
  if (typeof text !== 'string') return text.lastIndexOf(SEPARATOR)
  // For strings, `indexOf` is much faster than `lastIndexOf`.
  let last = -1
  for (let index = text.indexOf('1'); index >= 0; index = text.indexOf('1', index + 1)) last = index
  return last
}

function readPrefix(text: TextInput, length: number, expected: string | undefined): Prefix {
  const prefix = parsePrefix(substringOf(text, 0, length))
  if (expected === undefined || prefix.text === expected) return prefix
  let commonLength = 0
  while (prefix.text[commonLength] === expected[commonLength]) commonLength++
  return fail('INVALID_CHARACTER', commonLength, `prefix must be '${expected}'`)
}

const COLON = 0x3a
const URI_HINT = 'if this is a URI, remove its scheme and query'

function startsWithUriScheme(text: TextInput): boolean {
  const colon = indexOfCode(text, COLON)
  return colon > 0 && colon < MAX_PREFIX_LENGTH && matches(/^[a-z][a-z\d+.-]*$/i, substringOf(text, 0, colon))
}

/** Parses the text and returns the result of `use`. The words are in scratch memory, which is wiped afterwards. */
export function withParsedBech32<T>(
  input: TextInput,
  expectedPrefix: string | undefined,
  limit: number,
  use: (parsed: ParsedBech32) => T,
): T {
  const text = checkText(input)
  const size = Math.min(text.length, limit)
  const words = borrowScratch(size)
  let parsed: ParsedBech32 | undefined
  try {
    parsed = parse(text, expectedPrefix, limit, words)
    return use(parsed)
  } catch (error) {
    // Suggest a URI only if the colon cannot belong to the bech32 prefix. It does belong there if the checksum was
    // valid, or if the caller expects a prefix with a colon.
    const mayBeUri = isMalformed(error) && !parsed && !expectedPrefix?.includes(':')
    throw mayBeUri && startsWithUriScheme(text) ? malformedError({ ...error.details, hint: URI_HINT }) : error
  } finally {
    releaseScratch(words, size)
  }
}

function parse(text: TextInput, expectedPrefix: string | undefined, limit: number, words: Uint8Array): ParsedBech32 {
  const { length } = text
  if (length > limit) fail('INVALID_LENGTH', length, `input length ${length} exceeds the limit option of ${limit}`)
  const prefixLength = lastIndexOfSeparator(text)
  if (prefixLength < 0) fail('INVALID_LENGTH', length, "missing separator '1'")
  if (prefixLength === 0 || prefixLength > MAX_PREFIX_LENGTH) {
    fail('INVALID_LENGTH', length, `prefix must have 1 to ${MAX_PREFIX_LENGTH} characters, got ${prefixLength}`)
  }
  const start = prefixLength + 1
  let flags = checkCharacters(text, start, start)
  const prefix = readPrefix(text, prefixLength, expectedPrefix)
  const { decodeTable, checksumTable, pairTable } = tables()
  let { checksum } = prefix
  // Words are read in pairs. If their number is odd, the first is read on its own.
  let i = start
  if ((length - start) % 2 === 1) {
    const entry = entryAt(decodeTable, text, i)
    flags |= entry
    words[i++] = entry & 31
    checksum = updateChecksum(checksumTable, checksum, entry & 31)
  }
  for (; i < length; i += 2) {
    const first = entryAt(decodeTable, text, i)
    const second = entryAt(decodeTable, text, i + 1)
    flags |= first | second
    words[i] = first & 31
    words[i + 1] = second & 31
    checksum = updateChecksumWithPair(pairTable, checksum, ((first & 31) << 5) | (second & 31))
  }
  // The loop only collects flags. Invalid text takes a second pass, which finds the position.
  if (flags & INVALID_IN_DATA || (flags & MIXED_CASE) === MIXED_CASE) checkCharacters(text, start, length)
  if (length - start < CHECKSUM_LENGTH) fail('INVALID_LENGTH', length, 'checksum is too short')
  const variant = checksum === CHECKSUM_CONSTANTS.bech32 ? 'bech32' : 'bech32m'
  if (checksum !== CHECKSUM_CONSTANTS[variant]) fail('INVALID_CHECK', length, 'invalid checksum')
  return { prefix: prefix.text, variant, words, start, end: length - CHECKSUM_LENGTH }
}

export function checkVariant({ variant, end }: ParsedBech32, expected: Bech32Variant): void {
  if (variant !== expected) fail('INVALID_CHECK', end + CHECKSUM_LENGTH, `checksum must be ${expected}, got ${variant}`)
}

/** Converts the words from index `start` to bytes, or throws if they do not end with valid padding. */
export function readBytes({ words, end }: ParsedBech32, start: number, hint?: string): Bytes {
  const bytes = wordsToBytes(words, start, end)
  return bytes ?? fail('TRAILING_BITS', end - 1, 'invalid trailing bits', { hint })
}
