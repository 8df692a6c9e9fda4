import type { AlphabetOptions } from './families/alphabet.js'
import type { Codec } from './families/built-in.js'
import { digitsForEachByte } from './families/radix/per-byte.js'
import type { SeparatorOptions } from './families/separators.js'

/**
 * A codec that writes three octal digits for each byte. It is not one big number.
 *
 * @example
 * Base8.encode(Uint8Array.of(8, 255)) // => '010377'
 */
export const Base8: Codec<AlphabetOptions & SeparatorOptions> = /* @__PURE__ */ digitsForEachByte('Base8', '01234567')
