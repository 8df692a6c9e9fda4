import { checkCount } from '../../core/basics/input.js'
import type { Bech32Variant } from './words.js'

export function checkSettings(variant: Bech32Variant | undefined, limit: number, words: boolean): void {
  if (variant !== undefined && variant !== 'bech32' && variant !== 'bech32m') {
    throw new RangeError("variant must be 'bech32' or 'bech32m'")
  }
  if (limit !== Number.POSITIVE_INFINITY) checkCount('limit', limit)
  if (typeof words !== 'boolean') throw new RangeError('words must be a boolean')
}
