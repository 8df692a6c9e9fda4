import { type Base16Options, hexadecimal } from './families/bits/hexadecimal.js'
import type { Codec } from './families/built-in.js'

/** Hexadecimal, RFC 4648 section 8. It writes upper case and reads either. */
export const Base16: Codec<Base16Options> = /* @__PURE__ */ hexadecimal('Base16')
