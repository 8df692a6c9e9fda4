import { startOfTextFilter } from '../../../core/pump/decode-pump.js'
import type { CompiledCodec, FormatInfo } from '../../../core/pump/format-info.js'
import { fastPathFor } from '../../../kernels/fast-paths.js'
import { decodeRadix, encodeRadix } from '../../../kernels/radix.js'
import { type AlphabetOptions, alphabetFormat, buildTables, resolveAlphabet } from '../alphabet.js'
import { builtIn, type Codec, type ConfigOf, compileFeeds, fixedRatio } from '../built-in.js'
import { type SeparatorOptions, separatorFilters, withSeparatorOption } from '../separators.js'
import { RadixDecoder, RadixEncoder } from './feeds.js'

type Options = AlphabetOptions & SeparatorOptions

const DIGITS_IN_BYTE = 3

function describe(config: ConfigOf<Options>): FormatInfo {
  resolveAlphabet(config)
  return { ...fixedRatio(1, DIGITS_IN_BYTE), compile: () => compile(config) }
}

function compile(config: ConfigOf<Options>): CompiledCodec {
  const tables = buildTables(config, 'radix', [DIGITS_IN_BYTE, 1])
  const filters = [startOfTextFilter, ...separatorFilters(config, tables)]
  return compileFeeds(
    config,
    tables,
    fastPathFor(tables, encodeRadix, decodeRadix),
    RadixEncoder,
    RadixDecoder,
    filters,
  )
}

/** A format that spells each byte as a number of three digits. */
export function digitsForEachByte(name: string, alphabet: string): Codec<Options> {
  const format = alphabetFormat<AlphabetOptions>(name, name, [DIGITS_IN_BYTE, 1], { alphabet })
  return builtIn(describe, withSeparatorOption(format))
}
