import { type MalformedCode, malformed } from '../../core/errors.js'
import { type Bytes, checkText, type TextInput, unitAt } from '../../core/input.js'
import { borrow, giveBack } from '../../core/scratch.js'
import { checkOptionNames } from '../arguments.js'
import { checkPrefix, checkSettings, isVisible } from './arguments.js'
import {
  type Bech32Variant,
  CHECK_WORDS,
  checksumOf,
  DEFAULT_LIMIT,
  LONGEST_PREFIX,
  RESIDUES,
  SEPARATOR,
  tables,
  toBytes,
} from './words.js'

/** The options of `decodeBech32`. */
export interface DecodeBech32Options {
  /** The variant that the text must have. By default either will do. */
  variant?: Bech32Variant
  /** The prefix that the text must have, in either case. */
  prefix?: string
  /** The most characters, 90 by default. `Infinity` lifts the limit. */
  limit?: number
  /** Whether to give the 5-bit `words`, and not `bytes`. */
  words?: boolean
}

export function refuse(code: MalformedCode, position: number, cause: string, character?: number): never {
  throw malformed({ subject: 'bech32', code, position, cause, character })
}

/** A text with a good checksum. Its data is `words[start..end)`, each word at the position of its character. */
export interface Parsed {
  prefix: string
  variant: Bech32Variant
  words: Uint8Array
  start: number
  end: number
}

const UPPER_A = 0x41
const LOWER_A = 0x61
const LETTERS = 26

function isLetter(code: number, a: number): boolean {
  return code >= a && code < a + LETTERS
}

/** Checks that the text is visible ASCII in one case, and returns the index of its last `1`, or -1. */
function findSeparator(text: TextInput): number {
  let separatorAt = -1
  let hasUpper = false
  let hasLower = false
  for (let at = 0; at < text.length; at++) {
    const code = unitAt(text, at)
    if (!isVisible(code)) refuse('INVALID_CHARACTER', at, 'invalid character', code)
    if (code === SEPARATOR) separatorAt = at
    hasUpper ||= isLetter(code, UPPER_A)
    hasLower ||= isLetter(code, LOWER_A)
    if (hasUpper && hasLower) refuse('INVALID_CHARACTER', at, 'upper and lower case are mixed')
  }
  return separatorAt
}

function prefixOf(text: TextInput, length: number, expected: string | undefined): string {
  let prefix = ''
  for (let at = 0; at < length; at++) {
    const code = unitAt(text, at)
    prefix += String.fromCharCode(isLetter(code, UPPER_A) ? code - UPPER_A + LOWER_A : code)
  }
  if (expected === undefined || prefix === expected) return prefix
  let same = 0
  while (prefix[same] === expected[same]) same++
  return refuse('INVALID_CHARACTER', same, `another prefix than '${expected}'`)
}

/** Checks a text, and returns what `use` makes of it. The words are wiped afterwards. */
export function parseBech32<T>(
  text: TextInput,
  expectedPrefix: string | undefined,
  limit: number,
  use: (parsed: Parsed) => T,
): T {
  const { length } = checkText(text)
  if (length > limit) refuse('INVALID_LENGTH', length, `the option limit allows ${limit} characters, but the text ends`)
  const separatorAt = findSeparator(text)
  const start = separatorAt + 1
  if (separatorAt < 0) refuse('INVALID_LENGTH', length, "no '1' ends the prefix in the text that ends")
  if (separatorAt === 0 || separatorAt > LONGEST_PREFIX) {
    refuse('INVALID_LENGTH', length, `the prefix is not 1 to ${LONGEST_PREFIX} characters long in the text that ends`)
  }
  const prefix = prefixOf(text, separatorAt, expectedPrefix)
  const table = tables().words
  const words = borrow(length)
  try {
    for (let at = start; at < length; at++) {
      const word = table[unitAt(text, at)]
      if (word < 0) refuse('INVALID_CHARACTER', at, 'invalid character', unitAt(text, at))
      words[at] = word
    }
    if (length - start < CHECK_WORDS) refuse('INVALID_LENGTH', length, 'the text is cut short')
    const residue = checksumOf(prefix, words, start, length)
    const variant = residue === RESIDUES.bech32 ? 'bech32' : 'bech32m'
    if (residue !== RESIDUES[variant]) refuse('INVALID_CHECK', length, 'the checksum is wrong in the text that ends')
    return use({ prefix, variant, words, start, end: length - CHECK_WORDS })
  } finally {
    giveBack(words, length)
  }
}

export function checkVariant({ variant, end }: Parsed, expected: Bech32Variant): void {
  if (variant === expected) return
  refuse(
    'INVALID_CHECK',
    end + CHECK_WORDS,
    `the checksum is that of ${variant}, not of ${expected}, in the text that ends`,
  )
}

export function bytesOf({ words, end }: Parsed, start: number): Bytes {
  return toBytes(words, start, end) ?? refuse('TRAILING_BITS', end - 1, 'bits are left over after the last byte')
}

/** Reads a text of either variant, in one case and with no whitespace, and gives its data as 5-bit words. */
export function decodeBech32(
  text: TextInput,
  options: DecodeBech32Options & { words: true },
): { prefix: string; variant: Bech32Variant; words: Bytes }
/** Reads a text of either variant, in one case and with no whitespace. The prefix comes back in lower case. */
export function decodeBech32(
  text: TextInput,
  options?: DecodeBech32Options & { words?: false },
): { prefix: string; variant: Bech32Variant; bytes: Bytes }
/** Reads a text of either variant, and gives `words` or `bytes` as the options say. */
export function decodeBech32(
  text: TextInput,
  options?: DecodeBech32Options,
): { prefix: string; variant: Bech32Variant; bytes?: Bytes; words?: Bytes }
export function decodeBech32(text: TextInput, options?: DecodeBech32Options): object {
  if (options !== undefined) checkOptionNames(options, ['variant', 'prefix', 'limit', 'words'])
  const { variant, prefix, limit = DEFAULT_LIMIT, words = false } = options ?? {}
  checkSettings(variant, limit, words)
  return parseBech32(text, prefix === undefined ? undefined : checkPrefix(prefix), limit, (parsed) => {
    if (variant !== undefined) checkVariant(parsed, variant)
    if (words)
      return { prefix: parsed.prefix, variant: parsed.variant, words: parsed.words.slice(parsed.start, parsed.end) }
    return { prefix: parsed.prefix, variant: parsed.variant, bytes: bytesOf(parsed, parsed.start) }
  })
}
