import type { Codec } from './families/built-in.js'
import { type WholeNumberOptions, wholeNumber } from './families/numbers/family.js'

/** Exactly 16 bytes as one number of 26 digits. It writes upper case and reads either, with no aliases. */
export const Ulid: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber('Ulid', 'Ulid', {
  alphabet: '0123456789ABCDEFGHJKMNPQRSTVWXYZ',
  byteLength: 16,
})
