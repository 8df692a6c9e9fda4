// The 5-bit words of bech32 (BIP 173), and the checksum over them.
import { HIGHEST_ASCII } from '../../core/characters.js'
import type { Bytes } from '../../core/input.js'

/** The two checksums: that of BIP 173, and that of BIP 350. */
export type Bech32Variant = 'bech32' | 'bech32m'

const ALPHABET = 'qpzry9x8gf2tvdw0s3jn54khce6mua7l'
export const SEPARATOR = 0x31
export const WORD_BITS = 5
export const WORD_MASK = 31
export const CHECK_WORDS = 6
export const LONGEST_PREFIX = 83
export const DEFAULT_LIMIT = 90

/** What the checksum comes to over a good text. */
export const RESIDUES: Record<Bech32Variant, number> = { bech32: 1, bech32m: 0x2bc830a3 }

const GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3]
const KEPT_BITS = 25

export interface Tables {
  /** The character code of each word. */
  readonly codes: Uint8Array
  /** The word of each ASCII code in either case, or -1. */
  readonly words: Int8Array
  /** What the top five bits of the checksum add to it when they are shifted out. */
  readonly feedback: Int32Array
}

let made: Tables | undefined

export function tables(): Tables {
  if (made) return made
  made = { codes: new Uint8Array(32), words: new Int8Array(HIGHEST_ASCII + 1).fill(-1), feedback: new Int32Array(32) }
  for (let word = 0; word < ALPHABET.length; word++) {
    made.codes[word] = ALPHABET.charCodeAt(word)
    made.words[ALPHABET.charCodeAt(word)] = word
    made.words[ALPHABET.toUpperCase().charCodeAt(word)] = word
    made.feedback[word] = GENERATOR.reduce((sum, term, bit) => ((word >> bit) & 1 ? sum ^ term : sum), 0)
  }
  return made
}

function addWord(feedback: Int32Array, checksum: number, word: number): number {
  return ((checksum & ((1 << KEPT_BITS) - 1)) << WORD_BITS) ^ word ^ feedback[checksum >> KEPT_BITS]
}

/** The checksum of a prefix in lower case, and of `words[start..end)` behind it. */
export function checksumOf(prefix: string, words: Uint8Array, start: number, end: number): number {
  const { feedback } = tables()
  let checksum = 1
  for (let i = 0; i < prefix.length; i++) checksum = addWord(feedback, checksum, prefix.charCodeAt(i) >> WORD_BITS)
  checksum = addWord(feedback, checksum, 0)
  for (let i = 0; i < prefix.length; i++) checksum = addWord(feedback, checksum, prefix.charCodeAt(i) & WORD_MASK)
  for (let at = start; at < end; at++) checksum = addWord(feedback, checksum, words[at])
  return checksum
}

/** Cuts bytes into words from `words[start]` on, and fills the last with zeros. */
export function toWords(bytes: Uint8Array, words: Uint8Array, start: number): void {
  let at = start
  let queue = 0
  let queued = 0
  for (let i = 0; i < bytes.length; i++) {
    queue = (queue << 8) | bytes[i]
    for (queued += 8; queued >= WORD_BITS; queued -= WORD_BITS)
      words[at++] = (queue >> (queued - WORD_BITS)) & WORD_MASK
  }
  if (queued > 0) words[at] = (queue << (WORD_BITS - queued)) & WORD_MASK
}

/** The bytes of `words[start..end)`, unless more is left over than `toWords` would leave. */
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
