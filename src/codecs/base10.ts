import type { AlphabetOptions } from './families/alphabet.js'
import type { Codec } from './families/built-in.js'
import { digitsForEachByte } from './families/radix/per-byte.js'
import type { SeparatorOptions } from './families/separators.js'

/**
 * A codec that writes three decimal digits for each byte. It is not one big number.
 *
 * @example
 * Base10.encode(Uint8Array.of(1, 0)) // => '001000'
 */
export const Base10: Codec<AlphabetOptions & SeparatorOptions> = /* @__PURE__ */ digitsForEachByte(
  'Base10',
  '0123456789',
)
