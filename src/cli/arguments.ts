import { type Flag, splitCommandLine, UsageError } from './flags.js'

/** GNU basenc's flags, and the codec that each one names. */
const FORMAT_FLAGS: Record<string, string> = {
  base64: 'Base64.Default',
  base64url: 'Base64.UrlSafe',
  base58: 'Base58.Default',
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
  prefix: string | undefined
  threads: number | undefined
  /** `undefined` stands for standard input or output. */
  input: string | undefined
  output: string | undefined
}

/** Only basenc's own may be shortened, so that a new flag of ours never breaks a script. */
const FLAGS: Flag[] = [
  ...Object.keys(FORMAT_FLAGS).map((name) => ({ name, mayBeShortened: true })),
  { name: 'decode', letters: 'dD', mayBeShortened: true },
  { name: 'wrap', letters: 'wb', alias: 'break', takesValue: true, mayBeShortened: true },
  { name: 'ignore-garbage', letters: 'i', mayBeShortened: true },
  { name: 'help', letters: 'h', mayBeShortened: true },
  { name: 'version', mayBeShortened: true },
  { name: 'format', letters: 'f', takesValue: true },
  { name: 'list' },
  { name: 'strict' },
  { name: 'no-pad' },
  { name: 'lowercase' },
  { name: 'alphabet', takesValue: true },
  { name: 'prefix', takesValue: true },
  { name: 'output', letters: 'o', takesValue: true },
  { name: 'threads', takesValue: true },
]

const INFO_ACTIONS: Arguments['action'][] = ['help', 'version', 'list']

function countOf(flag: string, text: string | undefined, least: number): number | undefined {
  if (text === undefined) return undefined
  if (/^\+?\d{1,15}$/.test(text) && Number(text) >= least) return Number(text)
  throw new UsageError(`--${flag} takes a whole number from ${least} up, not '${text}'`)
}

function pathOf(name: string | undefined): string | undefined {
  return name === '-' ? undefined : name
}

export function parseArguments(args: string[]): Arguments {
  const { flags, operands } = splitCommandLine(args, FLAGS)
  // As in basenc, the last value wins, and the last format.
  const given = new Map(flags)
  const [chosen, value] = flags.findLast(([name]) => name === 'format' || name in FORMAT_FLAGS) ?? ['base64', '']
  if (operands.length > 1) throw new UsageError(`one FILE at most: '${operands[1]}' is one too many`)
  if (given.has('strict') && given.has('ignore-garbage')) {
    throw new UsageError('--strict and --ignore-garbage exclude each other')
  }
  return {
    action: INFO_ACTIONS.find((name) => given.has(name)) ?? (given.has('decode') ? 'decode' : 'encode'),
    formatName: chosen === 'format' ? value : FORMAT_FLAGS[chosen],
    formatFlag: chosen === 'format' ? undefined : chosen,
    wrap: countOf('wrap', given.get('wrap'), 0),
    ignoresGarbage: given.has('ignore-garbage'),
    isStrict: given.has('strict'),
    omitsPadding: given.has('no-pad'),
    isLowercase: given.has('lowercase'),
    alphabet: given.get('alphabet'),
    prefix: given.get('prefix'),
    threads: countOf('threads', given.get('threads'), 1),
    input: pathOf(operands[0]),
    output: pathOf(given.get('output')),
  }
}
