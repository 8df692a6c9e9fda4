import type { AlphabetOptions } from './families/alphabet.js'
import type { Codec } from './families/built-in.js'
import { threeDigitsPerByte } from './families/radix/per-byte.js'
import type { SeparatorOptions } from './families/separators.js'

/**
 * A codec that writes each byte as three decimal digits. It does not treat the data as one large number.
 *
 * @example
 * Base10.encode(Uint8Array.of(1, 0)) // => '001000'
 */
export const Base10: Codec<AlphabetOptions & SeparatorOptions> = /* @__PURE__ */ threeDigitsPerByte(
  'Base10',
  '0123456789',
)
