import { type Base16Options, hexadecimal } from './families/bits/hexadecimal.js'
import type { Codec } from './families/built-in.js'

/**
 * The codec for hexadecimal in upper case (RFC 4648 section 8). It reads either case. For lower case, take `Hex`.
 *
 * @example
 * Base16.encode('kiwi') // => '6B697769'
 * Base16.decode('6b697769') // => Uint8Array.of(107, 105, 119, 105)
 */
export const Base16: Codec<Base16Options> = /* @__PURE__ */ hexadecimal('Base16')
