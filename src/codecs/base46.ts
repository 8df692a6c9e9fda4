import type { TailOptions } from './families/alphabet.js'
import type { Codec } from './families/built-in.js'
import { bitPairs } from './families/pairs.js'

/**
 * A codec that writes eleven bits as a pair of characters, with no vowels or look-alikes. Inputs of equal length keep
 * their order.
 *
 * @example
 * Base46.encode('kiwi') // => 'RhKCqy'
 */
export const Base46: Codec<TailOptions> = /* @__PURE__ */ bitPairs(
  'Base46',
  '234567BCDFGHJKMNPQRSTVWXYZbcdfghjkmnpqrstvwxyz',
)
