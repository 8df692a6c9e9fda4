import type { Codec } from './families/built-in.js'
import { BITCOIN_ALPHABET, type WholeNumberOptions, wholeNumber } from './families/numbers/family.js'
import { BYTE_VALUES, readLimb } from './families/numbers/radix.js'
import { DIGEST_SIZE, sha256 } from './families/numbers/sha256.js'

const CHECK_SIZE = 4

/** The start of SHA-256 of SHA-256. */
function doubleHash(data: Uint8Array, count: number): number {
  const digest = new Uint8Array(DIGEST_SIZE)
  sha256(data, count, digest)
  sha256(digest, DIGEST_SIZE, digest)
  const sum = readLimb(digest, 0, CHECK_SIZE, BYTE_VALUES)
  digest.fill(0)
  return sum
}

/**
 * Base58 with Bitcoin's checksum of four bytes. Version bytes are the start of the data.
 *
 * @example
 * Base58Check.encode('kiwi') // => 'Jy2nQdWnzwH'
 * Base58Check.decode('Jy2nQdWnzwJ') // throws INVALID_CHECK at 11
 */
export const Base58Check: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber(
  'Base58Check',
  'Base58Check',
  { alphabet: BITCOIN_ALPHABET },
  { length: CHECK_SIZE, of: doubleHash },
)
