import { type Base16Options, hexadecimal } from './families/bits/hexadecimal.js'
import type { Codec } from './families/built-in.js'

/** Hexadecimal as most programs write it: `Base16` in lower case, with `checkSeparators` on. */
export const Hex: Codec<Base16Options> = /* @__PURE__ */ hexadecimal('Hex', {
  encodeToLowercase: true,
  checkSeparators: true,
})
