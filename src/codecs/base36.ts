import type { Codec } from './families/built-in.js'
import { type WholeNumberOptions, wholeNumber } from './families/numbers/family.js'

/** The data as one number in `0-9a-z`. It writes lower case and reads either. */
export const Base36: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber('Base36', 'Base36', {
  alphabet: '0123456789abcdefghijklmnopqrstuvwxyz',
})
