// The 5-bit words of bech32 (BIP 173), and the checksum over them.
import { MAX_ASCII } from '../../core/basics/characters.js'
import type { Bytes } from '../../core/basics/input.js'

/** The two checksums: that of BIP 173, and that of BIP 350. */
export type Bech32Variant = 'bech32' | 'bech32m'

const ALPHABET = 'qpzry9x8gf2tvdw0s3jn54khce6mua7l'
export const SEPARATOR = 0x31
export const WORD_BITS = 5
export const WORD_MASK = 31
export const PAIR_BITS = 10
export const PAIR_MASK = 1023
export const CHECK_WORDS = 6
export const LONGEST_PREFIX = 83
export const DEFAULT_LIMIT = 90

/** What the checksum comes to over a good text. */
export const RESIDUES: Record<Bech32Variant, number> = { bech32: 1, bech32m: 0x2bc830a3 }

const GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3]
const KEPT_BITS = 25
const KEPT_BY_PAIR = 20

export interface Tables {
  /** The character code of each word. */
  readonly codes: Uint8Array
  /** For each ASCII code: its word in the low bits, and the flags below. */
  readonly traits: Uint16Array
  /** What the top five bits of the checksum add to it when they are shifted out. */
  readonly feedback: Int32Array
  /** The same for the top ten. */
  readonly pairFeedback: Int32Array
}

export const IS_UPPER = 1 << 5
export const IS_LOWER = 1 << 6
export const IS_NO_WORD = 1 << 7
export const IS_INVISIBLE = 1 << 8

let made: Tables | undefined

function traitsOf(code: number): number {
  const char = String.fromCharCode(code)
  const word = ALPHABET.indexOf(char.toLowerCase())
  let traits = word < 0 ? IS_NO_WORD : word
  if (/[A-Z]/.test(char)) traits |= IS_UPPER
  if (/[a-z]/.test(char)) traits |= IS_LOWER
  return /[!-~]/.test(char) ? traits : traits | IS_INVISIBLE
}

function feedbackOf(topBits: number): number {
  return GENERATOR.reduce((sum, term, bit) => ((topBits >> bit) & 1 ? sum ^ term : sum), 0)
}

function makeTables(): Tables {
  const feedback = new Int32Array(ALPHABET.length).map((_, topBits) => feedbackOf(topBits))
  const shiftTwice = (checksum: number): number => addWord(feedback, addWord(feedback, checksum, 0), 0)
  return {
    codes: Uint8Array.from(ALPHABET, (char) => char.charCodeAt(0)),
    traits: new Uint16Array(MAX_ASCII + 1).map((_, code) => traitsOf(code)),
    feedback,
    pairFeedback: new Int32Array(PAIR_MASK + 1).map((_, topBits) => shiftTwice(topBits << KEPT_BY_PAIR)),
  }
}

export function tables(): Tables {
  made ??= makeTables()
  return made
}

export function addWord(feedback: Int32Array, checksum: number, word: number): number {
  return ((checksum & ((1 << KEPT_BITS) - 1)) << WORD_BITS) ^ word ^ feedback[checksum >> KEPT_BITS]
}

/** Adds two words at once. Each step waits for the one before, so half as many take half the time. */
export function addPair(pairFeedback: Int32Array, checksum: number, pair: number): number {
  return ((checksum & ((1 << KEPT_BY_PAIR) - 1)) << PAIR_BITS) ^ pair ^ pairFeedback[checksum >> KEPT_BY_PAIR]
}

/** The bytes of `words[start..end)`, unless more is left over than an encoder would leave. */
export function toBytes(words: Uint8Array, start: number, end: number): Bytes | undefined {
  const bitCount = (end - start) * WORD_BITS
  const spareBits = bitCount % 8
  if (spareBits >= WORD_BITS || (spareBits > 0 && words[end - 1] % (1 << spareBits) !== 0)) return undefined
  const bytes = new Uint8Array((bitCount - spareBits) / 8)
  for (let at = start, written = 0, queue = 0, queued = 0; at < end; at++) {
    queue = (queue << WORD_BITS) | words[at]
    queued += WORD_BITS
    if (queued < 8) continue
    queued -= 8
    bytes[written++] = queue >> queued
  }
  return bytes
}
