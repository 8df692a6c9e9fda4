import { formatCharacter, WHITESPACE } from './basics/characters.js'
import { checkCount, checkText, codeAt, type TextInput } from './basics/input.js'
import { INTERNALS } from './basics/version.js'
import { EncodingSizeException } from './errors.js'
import { type CodecOptions, type Format, paddingMultiple, type Settings } from './options.js'
import { caseVariants, characterClassesOf, isAscii } from './pump/character-classes.js'
import { wrappedSize } from './pump/line-wrapper.js'

const COMMON_DEFAULTS = {
  isLenient: true,
  ignore: '',
  lineBreakInterval: 0,
  lineSeparator: '\n',
  lineBreakResetOnFlush: true,
  backFillBuffers: true,
}

const PADDING_DEFAULTS = {
  padEncoded: true,
  paddingChar: '=',
  checkPadding: false,
  checkPaddingIfPresent: false,
  allowConcatenated: false,
}

const NULLABLE_OPTIONS = ['isLenient', 'paddingChar']

export function optionError(config: Settings, problem: string): RangeError {
  return new RangeError(`${config.format.name}: ${problem}`)
}

export function checkOptionKeys(name: string, options: object, known: string[]): void {
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown !== undefined)
    throw new TypeError(`${name} has no option '${unknown}': its options are ${known.join(', ')}`)
}

/** The options that are set, each checked against the type of its model. Where that is `null`, any type will do. */
function checkOptions(
  { name, nullable = [] }: Format<object>,
  options: object,
  models: Record<string, unknown>,
): object {
  checkOptionKeys(name, options, Object.keys(models))
  const given: Record<string, unknown> = {}
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue
    const type = typeof (models[key] ?? value)
    if (typeof value !== type && !(value === null && [...NULLABLE_OPTIONS, ...nullable].includes(key))) {
      throw new RangeError(`${name}: ${key} must be a ${type}`)
    }
    given[key] = value
  }
  return Object.freeze(given)
}

function checkSize({ format }: Settings, size: number): number {
  if (size >= 0 && size <= Number.MAX_SAFE_INTEGER) return size
  throw new EncodingSizeException(`${format.name}: the size calculator gave ${size}`)
}

/** The most that `count` characters in a row can become in lines, wherever in a line they start. */
export function maxLengthWithLineBreaks({ lineBreakInterval, lineSeparator }: Settings, count: number): number {
  return lineBreakInterval > 0 ? count + Math.ceil(count / lineBreakInterval) * lineSeparator.length : count
}

/**
 * The settings of a codec, and its size calculators. Each setting is a property of its own.
 *
 * A subclass supplies the two size formulas. Its constructor must take the options first and hand them to `super`,
 * because `with()` makes a new config by calling it.
 */
export abstract class BaseConfig<Options extends object = CodecOptions> {
  declare readonly isLenient: boolean | null
  declare readonly ignore: string
  declare readonly lineBreakInterval: number
  declare readonly lineSeparator: string
  declare readonly lineBreakResetOnFlush: boolean
  declare readonly backFillBuffers: boolean
  /** The options that callers set, without the defaults. */
  declare readonly options: Options
  /** What the codec's author declared. */
  declare readonly format: Format<Options>

  constructor(options: Options | undefined, format: Format<Options>) {
    const common = format.padTo ? { ...COMMON_DEFAULTS, ...PADDING_DEFAULTS } : COMMON_DEFAULTS
    const given = checkOptions(format, options ?? {}, { ...format.defaults, ...common })
    // These are not enumerable, so that a spread config is a valid set of options.
    Object.defineProperties(this, {
      format: { value: Object.freeze(format) },
      options: { value: given },
      [INTERNALS]: { configurable: true },
    })
    const { lineBreakInterval, lineSeparator, paddingChar }: Settings = Object.assign(
      this,
      common,
      Object.freeze(format.defaults),
      given,
    )
    checkCount('lineBreakInterval', lineBreakInterval)
    if (lineSeparator === '' || !isAscii(lineSeparator))
      throw optionError(this, 'lineSeparator must be ASCII characters')
    if (!/^[!-~]$/.test(paddingChar ?? '=')) throw optionError(this, 'paddingChar must be one visible ASCII character')
    this.reserve('')
  }

  /** The most characters that `byteCount` bytes can become, before padding and line breaks. */
  protected abstract encodedSize(byteCount: number): number

  /** The most bytes that `charCount` characters can become. */
  protected abstract decodedSize(charCount: number): number

  /** Throws a `RangeError` if one of the format's own `characters` would be skipped or read as padding. */
  protected reserve(characters: string): void {
    const { ignore, lineBreakInterval, lineSeparator, isLenient, paddingChar }: Settings = this
    const padding = caseVariants(this, paddingChar ?? '')
    const refuse = (wanted: string, taken: string, cure: string): void => {
      const clash = [...taken].find((char) => wanted.includes(char))
      if (clash) throw optionError(this, `${formatCharacter(clash.charCodeAt(0))} cannot have two meanings: ${cure}`)
    }
    refuse(characters, padding, 'change paddingChar')
    refuse(characters + padding, ignore, 'change ignore')
    // A format may own its line ends, as long as nobody asks for lines.
    const mayBeWritten = lineBreakInterval > 0 || lineSeparator !== COMMON_DEFAULTS.lineSeparator
    if (mayBeWritten) refuse(characters + padding, lineSeparator, 'change lineSeparator or lineBreakInterval')
    if (isLenient !== null) refuse(characters, WHITESPACE, 'set isLenient to null')
  }

  /** The most characters that one step of an encoder feed can put out, line breaks included. */
  get maxEncodeEmit(): number {
    return maxLengthWithLineBreaks(this, this.format.maxEncodeEmit)
  }

  /** The most bytes that one step of a decoder feed can put out. */
  get maxDecodeEmit(): number {
    return this.format.maxDecodeEmit
  }

  /** The most characters that `byteCount` bytes encode to. Exact where the format has a fixed ratio. */
  encodeOutMaxSize(byteCount: number): number {
    const group = paddingMultiple(this)
    const count = Math.ceil(this.encodedSize(checkCount('A count', byteCount)) / group) * group
    return checkSize(this, wrappedSize(count, this.lineBreakInterval, this.lineSeparator.length))
  }

  /** The most bytes that any text of `charCount` characters decodes to. */
  decodeOutMaxSize(charCount: number): number {
    return checkSize(this, Math.ceil(this.decodedSize(checkCount('A count', charCount))))
  }

  /** The most bytes that this text decodes to. Padding and skipped characters at its end do not count. */
  decodeOutMaxSizeOrFail(text: TextInput): number {
    const classes = characterClassesOf(this)
    let { length } = checkText(text)
    while (length > 0 && classes[codeAt(text, length - 1)]) length--
    return this.decodeOutMaxSize(length)
  }
}
