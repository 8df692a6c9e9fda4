import { parseArgs } from 'node:util'

export class UsageError extends Error {}

/** GNU basenc's flags, and the codec that each one names. */
const FORMAT_FLAGS = {
  base64: 'Base64.Default',
  base64url: 'Base64.UrlSafe',
  base32: 'Base32.Default',
  base32hex: 'Base32.Hex',
  base16: 'Base16',
  base2msbf: 'Base2',
  base2lsbf: 'Base2',
  z85: 'Base85.Z85',
}

export interface Arguments {
  action: 'help' | 'version' | 'list' | 'encode' | 'decode'
  formatName: string
  /** The basenc flag that chose the format, unless `--format` did. */
  formatFlag: string | undefined
  wrap: number | undefined
  ignoresGarbage: boolean
  isStrict: boolean
  omitsPadding: boolean
  isLowercase: boolean
  alphabet: string | undefined
  threads: number | undefined
  /** `undefined` stands for standard input or output. */
  input: string | undefined
  output: string | undefined
}

const FLAG = { type: 'boolean' } as const
const VALUE = { type: 'string' } as const

const OPTIONS = {
  ...Object.fromEntries(Object.keys(FORMAT_FLAGS).map((name) => [name, FLAG])),
  format: { ...VALUE, short: 'f' },
  list: FLAG,
  decode: { ...FLAG, short: 'd' },
  D: FLAG,
  wrap: { ...VALUE, short: 'w' },
  'ignore-garbage': { ...FLAG, short: 'i' },
  strict: FLAG,
  'no-pad': FLAG,
  lowercase: FLAG,
  alphabet: VALUE,
  output: { ...VALUE, short: 'o' },
  threads: VALUE,
  help: { ...FLAG, short: 'h' },
  version: FLAG,
}

function countOf(flag: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined) return undefined
  if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text)
  throw new UsageError(`--${flag} takes a whole number from ${least} up, not '${text}'`)
}

export function parseArguments(args: string[]): Arguments {
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true })
  // An option has only one short name, so -D is an option of its own. That must not make --D a flag.
  if (tokens.some((token) => token.kind === 'option' && token.rawName === '--D'))
    throw new UsageError("Unknown option '--D'")
  if (positionals.length > 1) throw new UsageError(`one FILE at most: '${positionals[1]}' is one too many`)
  if (values.strict && values['ignore-garbage'])
    throw new UsageError('--strict and --ignore-garbage exclude each other')
  // As in basenc, the last format wins.
  const names = tokens.map((token) => (token.kind === 'option' ? token.name : ''))
  const chosen = names.findLast((name) => name === 'format' || name in FORMAT_FLAGS) ?? 'base64'
  const formatFlag = chosen === 'format' ? undefined : (chosen as keyof typeof FORMAT_FLAGS)
  const info = (['help', 'version', 'list'] as const).find((name) => values[name])
  return {
    action: info ?? (values.decode || values.D ? 'decode' : 'encode'),
    formatName: formatFlag ? FORMAT_FLAGS[formatFlag] : (values.format as string),
    formatFlag,
    wrap: countOf('wrap', values.wrap, 0),
    ignoresGarbage: !!values['ignore-garbage'],
    isStrict: !!values.strict,
    omitsPadding: !!values['no-pad'],
    isLowercase: !!values.lowercase,
    alphabet: values.alphabet,
    threads: countOf('threads', values.threads, 1),
    input: positionals[0] === '-' ? undefined : positionals[0],
    output: values.output === '-' ? undefined : values.output,
  }
}
