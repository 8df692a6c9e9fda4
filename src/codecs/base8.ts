import type { AlphabetOptions } from './families/alphabet.js'
import type { Codec } from './families/built-in.js'
import { digitsForEachByte } from './families/radix/per-byte.js'
import type { SeparatorOptions } from './families/separators.js'

/** Three octal digits for each byte. It is neither a bit stream nor one big number. */
export const Base8: Codec<AlphabetOptions & SeparatorOptions> = /* @__PURE__ */ digitsForEachByte('Base8', '01234567')
