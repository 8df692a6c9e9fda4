import { checkCount } from '../../core/basics/input.js'
import type { Bech32Variant } from './words.js'

/** The options of `encodeBech32`. */
export interface EncodeBech32Options {
  /** `'bech32'` by default. */
  variant?: Bech32Variant
  /** The most characters, 90 by default. `Infinity` lifts the limit. */
  limit?: number
  /** Whether the data is 5-bit values in a `Uint8Array`, and not bytes. */
  words?: boolean
}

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

export function checkSettings(variant: Bech32Variant | undefined, limit: number, words: boolean): void {
  if (variant !== undefined && variant !== 'bech32' && variant !== 'bech32m') {
    throw new RangeError("variant must be 'bech32' or 'bech32m'")
  }
  if (limit !== Number.POSITIVE_INFINITY) checkCount('limit', limit)
  if (typeof words !== 'boolean') throw new RangeError('words must be a boolean')
}
