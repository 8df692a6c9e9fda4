import type { TailOptions } from './families/alphabet.js'
import { basE91 } from './families/bas-e91.js'
import type { Codec } from './families/built-in.js'
import { bitPairs } from './families/pairs.js'

/** Three formats called Base91. None can read another's text, and the mistake may raise no error. */
export const Base91: {
  /** The original basE91. It also reads the longer tail of zanaptak's `Base91Legacy`. */
  readonly Classic: Codec<TailOptions>
  /** zanaptak's: 13 bits to a pair. Inputs of equal length keep their order. */
  readonly Sortable: Codec<TailOptions>
  /** basE91 in the alphabet of Roydl.Text. */
  readonly Roydl: Codec<TailOptions>
} = /* @__PURE__ */ Object.freeze({
  Classic: /* @__PURE__ */ basE91('Base91.Classic', '!#$%&()*+,./:;<=>?@[]^_`{|}~"'),
  Sortable: /* @__PURE__ */ bitPairs(
    'Base91.Sortable',
    '!#$%&()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~',
  ),
  Roydl: /* @__PURE__ */ basE91('Base91.Roydl', '!#$%&()*+,-.:;<=>?@[]^_`{|}~"'),
})
