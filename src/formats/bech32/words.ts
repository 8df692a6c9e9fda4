// Bech32 (BIP 173) encodes data as 5-bit values, called words, followed by a checksum.
//
// The hot loops of this folder write 5 (the bits in a word) and 31 (their mask) as literals. Bundlers turn module-level
// constants into `var`, which V8 reloads at every use.
import { MAX_ASCII } from '../../core/basics/characters.js'
import type { Bytes } from '../../core/basics/input.js'

/** The checksum algorithm: `'bech32'` from BIP 173, or `'bech32m'` from BIP 350. */
export type Bech32Variant = 'bech32' | 'bech32m'

const ALPHABET = 'qpzry9x8gf2tvdw0s3jn54khce6mua7l'
/** The code of `1`, which separates the prefix from the data. */
export const SEPARATOR = 0x31
export const CHECKSUM_LENGTH = 6
/** BIP 173 sets both of these limits. */
export const MAX_PREFIX_LENGTH = 83
export const DEFAULT_MAX_LENGTH = 90

/** For each variant, the result of computing the checksum over a whole valid text. */
export const CHECKSUM_CONSTANTS: Record<Bech32Variant, number> = { bech32: 1, bech32m: 0x2bc830a3 }

const GENERATOR = [0x3b6a57b2, 0x26508e6d, 0x1ea119fa, 0x3d4233dd, 0x2a1462b3]

export interface Tables {
  /** The character code of each word. */
  readonly encodeTable: Uint8Array
  /** For each ASCII code, its word in the low five bits, combined with the flags below. */
  readonly decodeTable: Uint16Array
  /** For each value of the checksum's top five bits, what to XOR into the checksum when they are shifted out. */
  readonly checksumTable: Int32Array
  /** Like `checksumTable`, but for the top ten bits. */
  readonly pairTable: Int32Array
}

export const UPPERCASE = 1 << 5
export const LOWERCASE = 1 << 6
export const NOT_IN_ALPHABET = 1 << 7
/** A character outside `!` to `~`, which is invalid even in the prefix. */
export const NOT_VISIBLE_ASCII = 1 << 8

function decodeTableEntry(code: number): number {
  const char = String.fromCharCode(code)
  const word = ALPHABET.indexOf(char.toLowerCase())
  let entry = word < 0 ? NOT_IN_ALPHABET : word
  if (/[A-Z]/.test(char)) entry |= UPPERCASE
  if (/[a-z]/.test(char)) entry |= LOWERCASE
  return /[!-~]/.test(char) ? entry : entry | NOT_VISIBLE_ASCII
}

function checksumTableEntry(topBits: number): number {
  return GENERATOR.reduce((sum, term, bit) => ((topBits >> bit) & 1 ? sum ^ term : sum), 0)
}

function createTables(): Tables {
  const checksumTable = new Int32Array(ALPHABET.length).map((_, topBits) => checksumTableEntry(topBits))
  const shift = (checksum: number): number => updateChecksum(checksumTable, checksum, 0)
  return {
    encodeTable: Uint8Array.from(ALPHABET, (char) => char.charCodeAt(0)),
    decodeTable: new Uint16Array(MAX_ASCII + 1).map((_, code) => decodeTableEntry(code)),
    checksumTable,
    pairTable: new Int32Array(1 << 10).map((_, topBits) => shift(shift(topBits << 20))),
  }
}

let cachedTables: Tables | undefined

export function tables(): Tables {
  cachedTables ??= createTables()
  return cachedTables
}

/** Shifts one word into the 30-bit checksum. This is one step of `bech32_polymod` in BIP 173. */
export function updateChecksum(checksumTable: Int32Array, checksum: number, word: number): number {
  return ((checksum & 0x1ffffff) << 5) ^ word ^ checksumTable[checksum >> 25]
}

/** Shifts two words in at once. Each lookup depends on the previous one, so halving their number saves time. */
export function updateChecksumWithPair(pairTable: Int32Array, checksum: number, pair: number): number {
  return ((checksum & 0xfffff) << 10) ^ pair ^ pairTable[checksum >> 20]
}

/** Regroups `words[start..end)` into bytes. Returns `undefined` unless the padding is at most four bits, all zero. */
export function wordsToBytes(words: Uint8Array, start: number, end: number): Bytes | undefined {
  const totalBits = (end - start) * 5
  const paddingBits = totalBits % 8
  if (paddingBits > 4 || (paddingBits > 0 && words[end - 1] % (1 << paddingBits) !== 0)) return undefined
  const bytes = new Uint8Array((totalBits - paddingBits) / 8)
  for (let i = 0, next = start, bitBuffer = 0, bitCount = 0; i < bytes.length; i++) {
    // Two words always complete a byte. The second may be the first word of the checksum, whose bits are then unused.
    if (bitCount < 8) {
      bitBuffer = (bitBuffer << 10) | (words[next] << 5) | words[next + 1]
      next += 2
      bitCount += 10
    }
    bitCount -= 8
    bytes[i] = bitBuffer >> bitCount
  }
  return bytes
}
