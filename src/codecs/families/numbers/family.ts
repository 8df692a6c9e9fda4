// All of the data as one number.
import { backend } from '../../../core/basics/backend.js'
import { checkCount, codeAt } from '../../../core/basics/input.js'
import { borrowScratch, releaseScratch } from '../../../core/basics/scratch.js'
import { type CodecTables, digitValue } from '../../../core/pump/codec-tables.js'
import type { DecodeShortcut, EncodeShortcut } from '../../../core/pump/fast-path.js'
import type { CompiledCodec, FormatInfo } from '../../../core/pump/format-info.js'
import { type AlphabetOptions, alphabetFormat, buildTables, resolveAlphabet } from '../alphabet.js'
import { builtIn, type Codec, type ConfigOf } from '../built-in.js'
import { NumberDecoder, NumberEncoder } from './feeds.js'
import { type Check, digitCountOf, type NumberFormat, read, spell, tooLong } from './number-format.js'
import { radixOf } from './radix.js'

/** The options of a format that spells all of its data as one number. Its `alphabet` may be any 2 to 94 characters. */
export interface WholeNumberOptions extends AlphabetOptions {
  /** Takes exactly so many bytes, and writes a fixed width. With `null`, each leading zero byte is one zero digit. */
  byteLength?: number | null
  /** Longer data is an `EncodingSizeException`, since the time grows faster than the length. 65,536 by default. */
  maxBytes?: number
}

const DEFAULT_MAX_BYTES = 65536
const VISIBLE_CHARACTERS = 94

type Config = ConfigOf<WholeNumberOptions>

function describe(config: Config, check: Check | undefined): FormatInfo {
  const { byteLength, maxBytes, format } = config
  resolveAlphabet(config, [2, VISIBLE_CHARACTERS])
  if (byteLength !== null) checkCount('byteLength', byteLength)
  if (maxBytes !== Number.POSITIVE_INFINITY) checkCount('maxBytes', maxBytes)
  const bitsPerDigit = Math.log2(config.alphabet.length)
  return {
    encodedSize: (byteCount) => digitCountOf({ bitsPerDigit, check }, byteCount),
    // Each zero digit in front is a byte.
    decodedSize: (charCount) => Math.min(charCount, byteLength ?? maxBytes),
    minEncodedSize(byteCount) {
      if (byteLength !== null) return 0
      if (byteCount > maxBytes) throw tooLong({ name: format.name, maxBytes })
      return byteCount
    },
    compile: () => compile(config, check),
  }
}

function encodeShortcut(format: NumberFormat): EncodeShortcut {
  const { byteLength, maxBytes } = format
  return {
    minLength: byteLength ?? 0,
    maxLength: Math.min(byteLength ?? maxBytes, maxBytes),
    withResult: (data, onResult) => spell(format, data, onResult),
  }
}

/** The SIMD code knows neither fixed widths nor checksums. No text decodes to more bytes than it has digits. */
function simdShortcuts({ byteLength, maxBytes, check }: NumberFormat, tables: CodecTables): DecodeShortcut[] {
  const shortcuts = (byteLength === null && !check && backend().simd?.(tables).decodeShortcuts) || []
  return shortcuts.map((shortcut) => ({ ...shortcut, maxLength: Math.min(shortcut.maxLength, maxBytes) }))
}

function decodeShortcut(format: NumberFormat, tables: CodecTables): DecodeShortcut {
  const { byteLength, maxBytes, shouldWipe } = format
  return {
    minLength: byteLength === null ? 0 : digitCountOf(format, byteLength),
    maxLength: digitCountOf(format, Math.min(byteLength ?? maxBytes, maxBytes)),
    withResult(text, onResult) {
      const { length } = text
      const digits = borrowScratch(length)
      try {
        for (let i = 0; i < length; i++) {
          const value = digitValue(tables.values, codeAt(text, i))
          if (value < 0) return undefined
          digits[i] = value
        }
        return read(format, digits, length, onResult, () => undefined)
      } finally {
        releaseScratch(digits, shouldWipe ? length : 0)
      }
    },
  }
}

function compile(config: Config, check: Check | undefined): CompiledCodec {
  const { byteLength, maxBytes } = config
  const tables = buildTables(config, 'number', [1, 1], { isStateful: true })
  const { radix, digits, shouldWipe } = tables
  const { name } = config.format
  const format = {
    name,
    radix: radixOf(radix),
    bitsPerDigit: Math.log2(radix),
    digits,
    byteLength,
    maxBytes,
    check,
    shouldWipe,
  }
  return {
    tables,
    encodeShortcuts: config.lineBreakInterval > 0 ? [] : [encodeShortcut(format)],
    decodeShortcuts: [...simdShortcuts(format, tables), decodeShortcut(format, tables)],
    newEncoder: () => new NumberEncoder(config, format),
    newDecoder: () => new NumberDecoder(config, format, tables.values),
  }
}

export const BITCOIN_ALPHABET = '123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz'

export function wholeNumber(
  name: string,
  id: string,
  defaults: WholeNumberOptions,
  check?: Check,
): Codec<WholeNumberOptions> {
  const unbounded = Number.POSITIVE_INFINITY
  const all = { byteLength: null, maxBytes: DEFAULT_MAX_BYTES, ...defaults }
  return builtIn<WholeNumberOptions>((config) => describe(config, check), {
    ...alphabetFormat(name, id, [unbounded, unbounded], all),
    nullable: ['byteLength'],
  })
}
