import type { TailOptions } from './families/alphabet.js'
import type { Codec } from './families/built-in.js'
import { bitPairs } from './families/pairs.js'

/** Eleven bits to a pair of characters, with no vowels or look-alikes. Inputs of equal length keep their order. */
export const Base46: Codec<TailOptions> = /* @__PURE__ */ bitPairs(
  'Base46',
  '234567BCDFGHJKMNPQRSTVWXYZbcdfghjkmnpqrstvwxyz',
)
