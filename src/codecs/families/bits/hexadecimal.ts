import { optionError } from '../../../core/config.js'
import { caseVariants, isAscii } from '../../../core/pump/character-classes.js'
import type { CodecTables } from '../../../core/pump/codec-tables.js'
import { startOfTextFilter } from '../../../core/pump/decode-pump.js'
import type { FastPath } from '../../../core/pump/fast-path.js'
import type { CompiledCodec, FormatInfo } from '../../../core/pump/format-info.js'
import type { FilterFactory } from '../../../core/pump/input-filter.js'
import { nativeHex } from '../../../kernels/native-hex.js'
import { builtIn, type Codec, type ConfigOf, compileFeeds } from '../built-in.js'
import { type SeparatorOptions, separatorFilters, withSeparatorOption } from '../separators.js'
import { type BitPackingOptions, bitsFastPath, bitsFormat, bitsTables, compileBits, describeBits } from './family.js'
import { BitsDecoder } from './feeds.js'
import { PrefixEncoder, PrefixFilter, withPrefix } from './prefix.js'

/** The options of `Base16` and `Hex`. */
export interface Base16Options extends BitPackingOptions, SeparatorOptions {
  /**
   * Written in front of each message, such as `'0x'` or `'\\x'`. Lenient decoding passes over it in front of any byte,
   * and does not need it. `strict()` needs it, once.
   */
  prefix?: string
}

type Config = ConfigOf<Base16Options>

const ALPHABET = '0123456789ABCDEF'

function describe(config: Config): FormatInfo {
  const { prefix, options } = config
  const bits = describeBits(config, () => compile(config))
  if (prefix === '') return bits
  const digits = caseVariants(config, config.alphabet)
  const markers = [...prefix].filter((char) => /[!-~]/.test(char) && !digits.includes(char)).join('')
  if (!isAscii(prefix) || markers === '') {
    throw optionError(config, 'prefix must be ASCII, and hold a visible character that is no digit')
  }
  Object.assign(config, { checkSeparators: options.checkSeparators ?? true })
  return { ...bits, markers, prefix }
}

function nativeTier({ alphabet, ignoreCase }: Config, tables: CodecTables): FastPath | undefined {
  if (tables.isLsbFirst || ![ALPHABET, ALPHABET.toLowerCase()].includes(alphabet)) return undefined
  const tier = nativeHex(tables, alphabet === ALPHABET)
  // The engine reads both cases, whatever we ask.
  return ignoreCase ? tier : { encodeShortcuts: tier?.encodeShortcuts }
}

function compile(config: Config): CompiledCodec {
  const { prefix } = config
  const tables = bitsTables(config, { isStateful: prefix !== '' })
  const native = nativeTier(config, tables)
  const separators = separatorFilters(config, tables)
  if (prefix === '') return compileBits(config, tables, [startOfTextFilter, ...separators], native)
  const prefixFilter: FilterFactory = (next, pump) => new PrefixFilter(next, pump, tables, prefix)
  const fastPath = withPrefix(config, tables, bitsFastPath(config, tables, native))
  return compileFeeds(config, tables, fastPath, PrefixEncoder, BitsDecoder, [
    startOfTextFilter,
    prefixFilter,
    ...separators,
  ])
}

export function hexadecimal(name: string, defaults?: Base16Options): Codec<Base16Options> {
  const format = bitsFormat<Base16Options>(name, 'Base16', { alphabet: ALPHABET, prefix: '', ...defaults })
  return builtIn(describe, withSeparatorOption(format))
}
