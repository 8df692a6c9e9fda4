import { HIGHEST_ASCII, SPACE } from '../../core/characters.js'
import { checkCount, wrongType } from '../../core/input.js'
import { type Bech32Variant, LONGEST_PREFIX } from './words.js'

export function isVisible(code: number): boolean {
  return code > SPACE && code < HIGHEST_ASCII
}

/** A prefix that the caller gave, in lower case. It is checked first, since U+212A would become a `k`. */
export function checkPrefix(prefix: unknown): string {
  if (typeof prefix !== 'string') throw wrongType('a string as prefix', prefix)
  if (prefix.length > LONGEST_PREFIX || !/^[!-~]+$/.test(prefix)) {
    throw new RangeError(`A bech32 prefix is 1 to ${LONGEST_PREFIX} visible ASCII characters`)
  }
  return prefix.toLowerCase()
}

export function checkSettings(variant: Bech32Variant | undefined, limit: number, words: boolean): void {
  if (variant !== undefined && variant !== 'bech32' && variant !== 'bech32m') {
    throw new RangeError("variant must be 'bech32' or 'bech32m'")
  }
  if (limit !== Number.POSITIVE_INFINITY) checkCount('limit', limit)
  if (typeof words !== 'boolean') throw new RangeError('words must be a boolean')
}
