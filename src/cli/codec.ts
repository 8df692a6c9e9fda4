import { HIGHEST_ASCII, HIGHEST_CODE_UNIT } from '../core/characters.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { NAMED_CODECS } from '../node/named-codecs.js'
import { type Arguments, UsageError } from './arguments.js'

/** Case and punctuation do not matter, and `.Default` may be left out. */
function keyOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]|default$/g, '')
}

/** The codec that the arguments describe. */
export function codecFor(args: Arguments): EncoderDecoder {
  const named = NAMED_CODECS.find(({ name }) => keyOf(name) === keyOf(args.formatName))
  if (!named) throw new UsageError(`there is no format '${args.formatName}': --list shows them all`)
  const has = (option: string): boolean => Object.keys(named.config).includes(option)
  // The process holds nothing that its files do not, and an error message needs the text after the failure.
  const options: Record<string, unknown> = { backFillBuffers: false }
  const set = (flag: string, option: string, value: unknown): void => {
    if (!has(option)) throw new UsageError(`--${flag} does not apply to ${named.name}`)
    options[option] = value
  }
  if (has('lineBreakInterval')) options.lineBreakInterval = named.config.lineBreakInterval || 76
  if (args.wrap !== undefined && (args.wrap || has('lineBreakInterval'))) set('wrap', 'lineBreakInterval', args.wrap)
  if (has('allowConcatenated')) options.allowConcatenated = true
  // As in basenc. Otherwise the hyphens of a stray boundary line would pass for data.
  if (args.formatFlag && has('acceptAliases')) options.acceptAliases = false
  if (args.formatFlag === 'base2lsbf') options.bitOrder = 'lsb'
  if (args.omitsPadding && has('padEncoded')) options.padEncoded = false
  if (args.isLowercase) set('lowercase', 'encodeToLowercase', true)
  if (args.alphabet !== undefined) set('alphabet', 'alphabet', args.alphabet)
  if (args.omitsPadding && has('paddingChar') && args.alphabet?.includes('=')) options.paddingChar = null
  // To basenc, the other case of Base32 is garbage.
  if (args.ignoresGarbage && args.formatFlag?.startsWith('base32')) options.ignoreCase = false
  try {
    const codec = named.with(options)
    if (args.isStrict) return codec.strict()
    return args.ignoresGarbage && args.action === 'decode' && has('ignore') ? ignoringGarbage(codec) : codec
  } catch (error) {
    throw new UsageError((error as Error).message)
  }
}

function ignoringGarbage(codec: EncoderDecoder): EncoderDecoder {
  const { builtIn } = directionsOf(codec).decoding
  let ignore = ''
  for (let code = 0; code <= HIGHEST_CODE_UNIT; code++) {
    if (code > HIGHEST_ASCII || builtIn?.isForeign(code)) ignore += String.fromCharCode(code)
  }
  return codec.with({ ignore })
}
