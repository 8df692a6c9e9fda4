import type { Codec } from '../built-in.js'
import { BITCOIN_ALPHABET, WholeNumberConfig, type WholeNumberOptions, wholeNumber } from './config.js'
import { BYTE_VALUES, readLimb } from './radix.js'
import { DIGEST_SIZE, sha256 } from './sha256.js'
import type { Check } from './spelling.js'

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

class Base58CheckConfig extends WholeNumberConfig {
  protected override check(): Check {
    return { length: CHECK_SIZE, of: doubleHash }
  }
}

/** Base58 with Bitcoin's checksum of four bytes. Version bytes are the start of the data. */
export const Base58Check: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber(
  'Base58Check',
  'Base58Check',
  { alphabet: BITCOIN_ALPHABET },
  Base58CheckConfig,
)
