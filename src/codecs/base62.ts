import type { Codec } from './families/built-in.js'
import { type WholeNumberOptions, wholeNumber } from './families/numbers/family.js'

/**
 * A codec that writes the data as one number in `0-9A-Za-z`. For the other order in use, see
 * `Alphabet.Base62LowerFirst`.
 *
 * @example
 * Base62.encode('kiwi') // => '1xxJl3'
 */
export const Base62: Codec<WholeNumberOptions> = /* @__PURE__ */ wholeNumber('Base62', 'Base62', {
  alphabet: '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz',
})
