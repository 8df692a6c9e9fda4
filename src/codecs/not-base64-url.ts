import { type PaddedOptions, paddedBits } from './families/bits/family.js'
import type { Codec } from './families/built-in.js'

/**
 * Not-Base64-URL: six bits a character, least significant first, in an ASCII-ordered alphabet, padded.
 *
 * @example
 * NotBase64Url.encode('kiwi') // => 'f_qSd0=='
 */
export const NotBase64Url: Codec<PaddedOptions> = /* @__PURE__ */ paddedBits('NotBase64Url', 'NotBase64Url', {
  alphabet: '-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz',
  bitOrder: 'lsb',
})
