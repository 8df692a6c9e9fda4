// Splits a command line as GNU's getopt_long does.

export class UsageError extends Error {}

export interface Flag {
  name: string
  /** Its one-letter spellings. */
  letters?: string
  /** A second long spelling. */
  alias?: string
  takesValue?: boolean
  /** Whether a unique start of its name will do. */
  mayBeShortened?: boolean
}

export interface CommandLine {
  /** In the order given. A flag that takes no value has `''`. */
  flags: [name: string, value: string][]
  operands: string[]
}

function findLong(known: Flag[], word: string): Flag {
  const exact = known.find(({ name, alias }) => word === name || word === alias)
  if (exact) return exact
  const fitting = known.filter(({ name, mayBeShortened }) => mayBeShortened && word !== '' && name.startsWith(word))
  if (fitting.length === 1) return fitting[0]
  if (fitting.length === 0) throw new UsageError(`Unknown option '--${word}'`)
  throw new UsageError(`'--${word}' could be any of ${fitting.map(({ name }) => `--${name}`).join(', ')}`)
}

/** A lone hyphen is the name of standard input or output. */
function looksLikeFlag(arg: string): boolean {
  return arg.startsWith('-') && arg !== '-'
}

export function splitCommandLine(args: string[], known: Flag[]): CommandLine {
  const rest = [...args]
  const { flags, operands }: CommandLine = { flags: [], operands: [] }

  function nextValue(name: string): string {
    const value = rest.shift()
    if (value === undefined) throw new UsageError(`--${name} needs a value`)
    if (looksLikeFlag(value)) throw new UsageError(`--${name} needs a value: write --${name}=-… if it starts with -`)
    return value
  }

  function readLong(text: string): void {
    const [word, ...valueParts] = text.split('=')
    const { name, takesValue } = findLong(known, word)
    const hasValue = valueParts.length > 0
    if (hasValue && !takesValue) throw new UsageError(`--${name} takes no value`)
    flags.push([name, takesValue && !hasValue ? nextValue(name) : valueParts.join('=')])
  }

  function readLetters([letter, ...others]: string[]): void {
    const flag = known.find(({ letters }) => letters?.includes(letter))
    if (!flag) throw new UsageError(`Unknown option '-${letter}'`)
    flags.push([flag.name, flag.takesValue ? others.splice(0).join('') || nextValue(flag.name) : ''])
    if (others.length > 0) readLetters(others)
  }

  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === '--') operands.push(...rest.splice(0))
    else if (arg.startsWith('--')) readLong(arg.slice('--'.length))
    else if (looksLikeFlag(arg)) readLetters([...arg.slice('-'.length)])
    else operands.push(arg)
  }
  return { flags, operands }
}
