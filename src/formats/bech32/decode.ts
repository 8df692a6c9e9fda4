import type { Bytes, TextInput } from '../../core/basics/input.js'
import { checkOptionNames } from '../../helpers/arguments.js'
import { checkSettings, type DecodeBech32Options } from './options.js'
import { bytesOf, checkVariant, parseBech32 } from './parse.js'
import { prefixOf } from './prefix.js'
import { type Bech32Variant, DEFAULT_LIMIT } from './words.js'

const WORDS_HINT = 'for a segwit address use decodeSegwit, and for other data in 5-bit words the option words'

/**
 * Decodes bech32 or bech32m text into its prefix and its 5-bit words, or throws a `MalformedEncodingException`.
 *
 * @example
 * decodeBech32('a1pzu4f8qt', { words: true }).words // => Uint8Array.of(1, 2)
 */
export function decodeBech32(
  text: TextInput,
  options: DecodeBech32Options & { words: true },
): { prefix: string; variant: Bech32Variant; words: Bytes }
/**
 * Decodes bech32 or bech32m text into its prefix, in lower case, and its bytes, or throws a `MalformedEncodingException`.
 * For a Bitcoin address, use `decodeSegwit`.
 *
 * @example
 * decodeBech32('note1dd5hw6g083p3n').prefix // => 'note'
 * decodeBech32('note1dd5hw6g083p3n', { prefix: 'note' }).bytes // => Uint8Array.of(107, 105, 119, 105)
 */
export function decodeBech32(
  text: TextInput,
  options?: DecodeBech32Options & { words?: false },
): { prefix: string; variant: Bech32Variant; bytes: Bytes }
/** Decodes bech32 or bech32m text, and gives `words` or `bytes` as the options say. */
export function decodeBech32(
  text: TextInput,
  options?: DecodeBech32Options,
): { prefix: string; variant: Bech32Variant; bytes?: Bytes; words?: Bytes }
export function decodeBech32(text: TextInput, options?: DecodeBech32Options): object {
  if (options !== undefined) checkOptionNames(options, ['variant', 'prefix', 'limit', 'words'])
  const { variant, prefix, limit = DEFAULT_LIMIT, words = false } = options ?? {}
  checkSettings(variant, limit, words)
  return parseBech32(text, prefix === undefined ? undefined : prefixOf(prefix).text, limit, (parsed) => {
    if (variant !== undefined) checkVariant(parsed, variant)
    if (words)
      return { prefix: parsed.prefix, variant: parsed.variant, words: parsed.words.slice(parsed.start, parsed.end) }
    return { prefix: parsed.prefix, variant: parsed.variant, bytes: bytesOf(parsed, parsed.start, WORDS_HINT) }
  })
}
