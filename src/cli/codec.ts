import type { EncoderDecoder } from '../core/codec.js'
import { NAMED_CODECS } from '../node/named-codecs.js'
import type { Arguments } from './arguments.js'
import { UsageError } from './flags.js'

const USUAL_WIDTH = 76
const LARGEST_NUMBER_BYTES = 16 << 20

/** Not Base2, which people write in nibbles. */
const FORMATS_WITH_CHECKED_SEPARATORS = ['Base8', 'Base10', 'Base16']

/** Case and punctuation do not matter, and `.Default` may be left out. */
function keyOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]|default$/g, '')
}

export function hasOption({ config }: EncoderDecoder, option: string): boolean {
  return Object.keys(config).includes(option)
}

function notFor({ name }: EncoderDecoder, flag: string): UsageError {
  return new UsageError(`--${flag} does not apply to ${name}`)
}

function optionsFor(named: EncoderDecoder, args: Arguments): object {
  const has = (option: string): boolean => hasOption(named, option)
  // The process holds nothing that its files do not, and an error message needs the text after the failure.
  const options: Record<string, unknown> = { backFillBuffers: false }
  const set = (flag: string, option: string, value: unknown): void => {
    if (!has(option)) throw notFor(named, flag)
    options[option] = value
  }
  // It breaks its own lines, and whatever it does not know may be data that was never escaped.
  const isQuotedPrintable = named.name === 'QuotedPrintable'
  if (has('lineBreakInterval') && !isQuotedPrintable) {
    options.lineBreakInterval = args.wrap ?? (named.config.lineBreakInterval || USUAL_WIDTH)
  } else if (args.wrap) throw notFor(named, 'wrap')
  if (isQuotedPrintable && args.ignoresGarbage) throw notFor(named, 'ignore-garbage')
  if (named.name === 'Base45') options.ignore = '\r\n'
  if (has('allowConcatenated')) options.allowConcatenated = true
  if (has('maxBytes')) options.maxBytes = LARGEST_NUMBER_BYTES
  const { id = named.name } = named.config.format
  if (FORMATS_WITH_CHECKED_SEPARATORS.includes(id)) options.checkSeparators = !args.ignoresGarbage
  // As in basenc. Otherwise the hyphens of a stray boundary line would pass for data.
  if (args.formatFlag && has('acceptAliases')) options.acceptAliases = false
  if (args.formatFlag === 'base2lsbf') options.bitOrder = 'lsb'
  if (args.omitsPadding && has('padEncoded')) options.padEncoded = false
  if (args.isLowercase) set('lowercase', 'encodeToLowercase', true)
  if (args.alphabet !== undefined) set('alphabet', 'alphabet', args.alphabet)
  if (args.prefix !== undefined) set('prefix', 'prefix', args.prefix)
  if (args.omitsPadding && has('paddingChar') && args.alphabet?.includes('=')) options.paddingChar = null
  // To basenc, the other case of Base32 is garbage.
  if (args.ignoresGarbage && args.formatFlag?.startsWith('base32')) options.ignoreCase = false
  return options
}

/** The codec that the arguments describe. It does not yet skip garbage. */
export function codecFor(args: Arguments): EncoderDecoder {
  const named = NAMED_CODECS.find(({ name }) => keyOf(name) === keyOf(args.formatName))
  if (!named) throw new UsageError(`there is no format '${args.formatName}': --list shows them all`)
  const options = optionsFor(named, args)
  try {
    const codec = named.with(options)
    return args.isStrict ? codec.strict() : codec
  } catch (error) {
    throw error instanceof Error ? new UsageError(error.message) : error
  }
}
