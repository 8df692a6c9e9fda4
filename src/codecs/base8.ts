import type { AlphabetOptions } from './families/alphabet.js'
import type { Codec } from './families/built-in.js'
import { threeDigitsPerByte } from './families/radix/per-byte.js'
import type { SeparatorOptions } from './families/separators.js'

/**
 * A codec that writes each byte as three octal digits. It does not treat the data as one large number.
 *
 * @example
 * Base8.encode(Uint8Array.of(8, 255)) // => '010377'
 */
export const Base8: Codec<AlphabetOptions & SeparatorOptions> = /* @__PURE__ */ threeDigitsPerByte('Base8', '01234567')
