import { EncodingSizeException, showCharacter } from './errors.js'
import { checkCount, checkText, type TextInput, unitAt, wrongType } from './input.js'
import { wrappedSize } from './lines.js'
import type { CodecOptions, Format, PaddingOptions } from './options.js'

/** How the decoder treats a character before the format sees it. Every other character is `0` or `undefined`. */
export const SKIPPED = 1
export const PADDING = 2
const REFUSED = 3

const WHITESPACE = ' \t\r\n\f'

/** The optional settings that the core looks for on any config. */
export type CoreSettings = BaseConfig<object> & PaddingOptions & { ignoreCase?: boolean }

/** The characters that decoding takes for these. */
export function spellings(config: CoreSettings, characters: string): string {
  return config.ignoreCase ? characters.toLowerCase() + characters.toUpperCase() : characters
}

export function badOption(config: BaseConfig<object>, problem: string): RangeError {
  return new RangeError(`${config.format.name}: ${problem}`)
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
  #kinds: Uint8Array | undefined

  constructor(options: Options | undefined, format: Format<Options>) {
    const common = {
      isLenient: true,
      ignore: '',
      lineBreakInterval: 0,
      lineSeparator: '\n',
      lineBreakResetOnFlush: true,
      backFillBuffers: true,
      ...(format.padTo && { padEncoded: true, paddingChar: '=', checkPadding: false, allowConcatenated: false }),
    }
    const models: Record<string, unknown> = { ...format.defaults, ...common }
    const given: Record<string, unknown> = {}
    // These two are not enumerable, so that a spread config is a valid set of options.
    Object.defineProperties(this, { format: { value: Object.freeze(format) }, options: { value: given } })
    for (const [key, value] of Object.entries(options ?? {})) {
      if (!Object.keys(models).includes(key)) throw new TypeError(`${format.name} has no option '${key}'`)
      if (value === undefined) continue
      const type = typeof (models[key] ?? value)
      if (typeof value !== type && !(value === null && /^(isLenient|paddingChar)$/.test(key))) {
        throw badOption(this, `${key} must be a ${type}`)
      }
      given[key] = value
    }
    Object.assign(this, common, Object.freeze(format.defaults), Object.freeze(given))

    checkCount('lineBreakInterval', this.lineBreakInterval)
    if (!/^[^\x80-\uffff]+$/.test(this.lineSeparator)) throw badOption(this, 'lineSeparator must be ASCII characters')
    if (!/^[!-~]$/.test((this as CoreSettings).paddingChar ?? '=')) {
      throw badOption(this, 'paddingChar must be one visible ASCII character')
    }
    this.reserve('')
  }

  /** The most characters that `byteCount` bytes can become, before padding and line breaks. */
  protected abstract encodedSize(byteCount: number): number

  /** The most bytes that `charCount` characters can become. */
  protected abstract decodedSize(charCount: number): number

  /** Throws a `RangeError` if one of the format's own `characters` would be skipped or read as padding. */
  protected reserve(characters: string): void {
    const taken = this.ignore + this.lineSeparator + (this.isLenient === null ? '' : WHITESPACE)
    const padding = this.#padding()
    for (const char of characters + padding) {
      if (taken.includes(char) || (padding.includes(char) && characters.includes(char))) {
        throw badOption(this, `${showCharacter(char.charCodeAt(0))} cannot have two meanings`)
      }
    }
  }

  /** The most characters that one step of an encoder feed can put out, line breaks included. */
  get maxEncodeEmit(): number {
    const { lineBreakInterval: width, format } = this
    const count = format.maxEncodeEmit
    return count + (width && Math.ceil(count / width) * this.lineSeparator.length)
  }

  /** The most bytes that one step of a decoder feed can put out. */
  get maxDecodeEmit(): number {
    return this.format.maxDecodeEmit
  }

  /** The most characters that `byteCount` bytes encode to. Exact where the format has a fixed ratio. */
  encodeOutMaxSize(byteCount: number): number {
    const group = paddedGroup(this)
    const count = Math.ceil(this.encodedSize(checkCount('A count', byteCount)) / group) * group
    return this.#checkSize(wrappedSize(count, this.lineBreakInterval, this.lineSeparator.length))
  }

  /** The most bytes that any text of `charCount` characters decodes to. */
  decodeOutMaxSize(charCount: number): number {
    return this.#checkSize(Math.ceil(this.decodedSize(checkCount('A count', charCount))))
  }

  /** A tighter bound than {@link decodeOutMaxSize}: padding and skipped characters at the end do not count. */
  decodeOutMaxSizeOrFail(text: TextInput): number {
    const { kinds } = this
    let { length } = checkText(text)
    while (length && kinds[unitAt(text, length - 1)]) length--
    return this.decodeOutMaxSize(length)
  }

  /** @internal SKIPPED, PADDING or REFUSED, by code unit. */
  get kinds(): Uint8Array {
    if (this.#kinds) return this.#kinds
    const kinds = new Uint8Array(/[\x80-\uffff]/.test(this.ignore) ? 0x10000 : 128)
    const mark = (characters: string, kind: number): void => {
      for (let i = 0; i < characters.length; i++) kinds[characters.charCodeAt(i)] = kind
    }
    if (this.isLenient !== null) mark(WHITESPACE, this.isLenient ? SKIPPED : REFUSED)
    mark(this.ignore + (this.lineBreakInterval ? this.lineSeparator : ''), SKIPPED)
    mark(this.#padding(), PADDING)
    this.#kinds = kinds
    return kinds
  }

  #padding(): string {
    return spellings(this, (this as CoreSettings).paddingChar ?? '')
  }

  #checkSize(size: number): number {
    if (size >= 0 && size < 2 ** 53) return size
    throw new EncodingSizeException(`${this.format.name}: the size calculator gave ${size}`)
  }
}

/** The multiple that the encoder pads its text to: 1 if it writes no padding. */
export function paddedGroup({ padEncoded, paddingChar, format }: CoreSettings): number {
  return (padEncoded && paddingChar && format.padTo) || 1
}

/** The config that `with(change)` stands for. */
export function changedConfig<C extends BaseConfig<object>>(config: C, change: object): C {
  if (typeof change !== 'object' || !change) throw wrongType('options or a config', change)
  const { format } = config
  if ('encodeOutMaxSize' in change) {
    const other = (change as C).format
    if ((other.id ?? other.name) === (format.id ?? format.name)) return change as C
    throw new TypeError(`${format.name} cannot take the config of ${other.name}`)
  }
  const options: Record<string, unknown> = { ...config.options }
  for (const [key, value] of Object.entries(change)) options[key] = value === undefined ? options[key] : value
  return new (config.constructor as new (options: object, format: Format<object>) => C)(options, format)
}
