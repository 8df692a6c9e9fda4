import type { TailOptions } from './families/alphabet.js'
import { basE91 } from './families/bas-e91.js'
import type { Codec } from './families/built-in.js'
import { bitPairs } from './families/pairs.js'

/**
 * The family of three formats called Base91: pick one, usually `Base91.Classic`. None can read another's text, and the
 * mistake may raise no error.
 *
 * @example
 * Base91.Classic.encode('kiwi') // => 'taAha'
 */
export const Base91: {
  /**
   * The original basE91, about 1.23 characters for each byte. It also reads the longer tail of zanaptak's
   * `Base91Legacy`.
   *
   * @example
   * Base91.Classic.encode('kiwi') // => 'taAha'
   */
  readonly Classic: Codec<TailOptions>
  /**
   * zanaptak's Base91, with 13 bits to a pair of characters. Inputs of equal length keep their order.
   *
   * @example
   * Base91.Sortable.encode('kiwi') // => 'Hj3PL'
   */
  readonly Sortable: Codec<TailOptions>
  /**
   * basE91 in the alphabet of the .NET library Roydl.Text.
   *
   * @example
   * Base91.Roydl.encode(Uint8Array.of(73)) // => '.A'
   */
  readonly Roydl: Codec<TailOptions>
} = /* @__PURE__ */ Object.freeze({
  Classic: /* @__PURE__ */ basE91('Base91.Classic', '!#$%&()*+,./:;<=>?@[]^_`{|}~"'),
  Sortable: /* @__PURE__ */ bitPairs(
    'Base91.Sortable',
    '!#$%&()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~',
  ),
  Roydl: /* @__PURE__ */ basE91('Base91.Roydl', '!#$%&()*+,-.:;<=>?@[]^_`{|}~"'),
})
