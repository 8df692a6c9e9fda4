import { watchOpening } from '../core/pump/decode-pump.js'
import {
  type BitPackingOptions,
  bitsFormat,
  bitsOutline,
  bitsScheme,
  bitsTiers,
  compileBits,
} from './families/bits/family.js'
import { builtIn, type Codec, type Compiled, type ConfigOf } from './families/built-in.js'
import { type SeparatorOptions, skipValues, watchSeparators, withSeparatorOption } from './families/separators.js'

const DIGITS_IN_BYTE = 8

function compile(config: ConfigOf<BitPackingOptions & SeparatorOptions>): Compiled {
  const scheme = bitsScheme(config, { skipValue: skipValues(config, DIGITS_IN_BYTE) })
  return compileBits(config, scheme, bitsTiers(config, scheme), [watchOpening, ...watchSeparators(config, scheme)])
}

function base2(): Codec<BitPackingOptions & SeparatorOptions> {
  const format = bitsFormat<BitPackingOptions>('Base2', 'Base2', { alphabet: '01' })
  return builtIn<BitPackingOptions & SeparatorOptions>({ outline: bitsOutline, compile }, withSeparatorOption(format))
}

/**
 * A codec that writes eight binary digits for each byte.
 *
 * @example
 * Base2.encode('k') // => '01101011'
 */
export const Base2: Codec<BitPackingOptions & SeparatorOptions> = /* @__PURE__ */ base2()
