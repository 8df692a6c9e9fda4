// All of the data as one number.
import { backend } from '../../../core/basics/backend.js'
import { checkCount, unitAt } from '../../../core/basics/input.js'
import { borrow, copyOf, giveBack, stringOf } from '../../../core/basics/scratch.js'
import { digitOf, type Scheme } from '../../../core/pump/scheme.js'
import { type DecodeShortcut, type EncodeShortcut, lending } from '../../../core/pump/shortcut.js'
import { type AlphabetOptions, alphabetFormat, lettersOf, schemeOf } from '../alphabet.js'
import { builtIn, type Codec, type Compiled, type ConfigOf, type Outline } from '../built-in.js'
import { NumberDecoder, NumberEncoder } from './feeds.js'
import { radixOf } from './radix.js'
import { type Check, digitCountOf, Refusal, read, type Spelling, spell, tooLong } from './spelling.js'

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

function outline(config: Config, check: Check | undefined): Outline<WholeNumberOptions> {
  const { byteLength, maxBytes, format } = config
  const letters = lettersOf(config, [2, VISIBLE_CHARACTERS])
  if (byteLength !== null) checkCount('byteLength', byteLength)
  if (maxBytes !== Number.POSITIVE_INFINITY) checkCount('maxBytes', maxBytes)
  const bitsPerDigit = Math.log2(letters.alphabet.length)
  return {
    derived: letters,
    characters: letters.alphabet,
    encodedSize: (byteCount) => digitCountOf({ bitsPerDigit, check }, byteCount),
    // Each zero digit in front is a byte.
    decodedSize: (charCount) => Math.min(charCount, byteLength ?? maxBytes),
    leastEncodedSize(byteCount) {
      if (byteLength !== null) return 0
      if (byteCount > maxBytes) throw tooLong({ name: format.name, maxBytes })
      return byteCount
    },
  }
}

function encodeShortcut(spelling: Spelling): EncodeShortcut {
  const { byteLength, maxBytes } = spelling
  return lending(stringOf, (data, take) =>
    data.length <= maxBytes && data.length === (byteLength ?? data.length) ? spell(spelling, data, take) : undefined,
  )
}

function decodeShortcut(spelling: Spelling, scheme: Scheme): DecodeShortcut {
  const { byteLength, maxBytes, check, wipes } = spelling
  const longest = digitCountOf(spelling, maxBytes)
  const width = byteLength === null ? null : digitCountOf(spelling, byteLength)
  const simd = byteLength === null && !check ? backend().simd?.(scheme).decodeShortcut : undefined
  return lending(copyOf, (text, take) => {
    const { length } = text
    if (length > longest || length !== (width ?? length)) return undefined
    // No text gives more bytes than it has digits.
    const quick = length <= maxBytes ? simd?.lend(text, take) : undefined
    if (quick !== undefined) return quick
    const digits = borrow(length)
    try {
      for (let i = 0; i < length; i++) {
        const value = digitOf(scheme.values, unitAt(text, i))
        if (value < 0) return undefined
        digits[i] = value
      }
      const result = read(spelling, digits, length, take)
      return result instanceof Refusal ? undefined : result
    } finally {
      giveBack(digits, wipes ? length : 0)
    }
  })
}

function compile(config: Config, check: Check | undefined): Compiled {
  const { byteLength, maxBytes } = config
  const scheme = schemeOf(config, 'number', [1, 1], { isStateful: true })
  const { radix, digits, wipes } = scheme
  const { name } = config.format
  const spelling = {
    name,
    radix: radixOf(radix),
    bitsPerDigit: Math.log2(radix),
    digits,
    byteLength,
    maxBytes,
    check,
    wipes,
  }
  return {
    scheme,
    encodeShortcut: config.lineBreakInterval > 0 ? undefined : encodeShortcut(spelling),
    decodeShortcut: decodeShortcut(spelling, scheme),
    newEncoder: () => new NumberEncoder(config, spelling),
    newDecoder: () => new NumberDecoder(config, spelling, scheme.values),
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
  return builtIn<WholeNumberOptions>(
    { outline: (config) => outline(config, check), compile: (config) => compile(config, check) },
    { ...alphabetFormat(name, id, [unbounded, unbounded], all), nullable: ['byteLength'] },
  )
}
