// One config class and one codec class serve every built-in format. What differs lies in its family.
import { type Backend, backend } from '../../core/basics/backend.js'
import type { TextInput } from '../../core/basics/input.js'
import { INTERNALS } from '../../core/basics/release.js'
import { EncoderDecoder } from '../../core/codec.js'
import { BaseConfig, withLineBreaks } from '../../core/config.js'
import type { Decoder, Encoder } from '../../core/feed.js'
import type { Format } from '../../core/options.js'
import type { BuiltIn } from '../../core/pump/direction.js'
import { kindsOf, REFUSED, spellings } from '../../core/pump/kinds.js'
import { digitOf, UNKNOWN } from '../../core/pump/scheme.js'

/** The type of a built-in codec: `with()` takes `Options`, and `config` shows each of them. */
export type Codec<Options extends object> = EncoderDecoder<BaseConfig<Options> & Readonly<Required<Options>>>

/** The config that a family is given: each option has a value. */
export type ConfigOf<Options extends object> = Codec<Options>['config']

/** What a config has to know at once. */
export interface Outline<Options = object> {
  /** The settings that follow from others. */
  readonly derived?: Options
  /** All that the format writes, but for padding and lines. */
  readonly characters?: string
  /** Goes in front of each message, and counts toward no line. */
  readonly prefix?: string
  /** Where that is more than the format declares. */
  readonly maxEncodeEmit?: number
  encodedSize(byteCount: number): number
  decodedSize(charCount: number): number
  /** Where the size of the text depends on the data. */
  leastEncodedSize?(byteCount: number): number
  /** Lowers the `bound` that the length of a text gives, by a look at the text. */
  tighten?(bound: number, text: TextInput): number
}

/** What a codec needs at its first use. */
export interface Compiled extends Pick<BuiltIn, 'scheme' | 'encodeShortcut' | 'decodeShortcut'> {
  newEncoder(): Encoder.Feed
  newDecoder(): Decoder.Feed
}

/** Formats that work alike, as two functions of their options. */
export interface Family<Options extends object> {
  /** Throws for bad options. It runs at load for each named codec, so it builds nothing. */
  outline(config: ConfigOf<Options>): Outline<Options>
  compile(config: ConfigOf<Options>): Compiled
}

/** The sizes of a format that turns every `bytes` into `chars`. */
export function fixedRatio(bytes: number, chars: number): Outline<never> {
  return {
    encodedSize: (byteCount) => Math.ceil((byteCount * chars) / bytes),
    decodedSize: (charCount) => Math.floor((charCount * bytes) / chars),
  }
}

export interface BuiltInFormat extends Format<object> {
  readonly [INTERNALS]: Family<object>
}

export class BuiltInConfig extends BaseConfig<object> {
  declare readonly format: BuiltInFormat
  declare readonly [INTERNALS]: Outline

  constructor(options: object, format: BuiltInFormat) {
    super(options, format)
    const outline = format[INTERNALS].outline(this)
    Object.assign(this, outline.derived)
    Object.defineProperty(this, INTERNALS, { value: outline })
    this.reserve(spellings(this, outline.characters ?? ''))
  }

  protected encodedSize(byteCount: number): number {
    return this[INTERNALS].encodedSize(byteCount)
  }

  protected decodedSize(charCount: number): number {
    return this[INTERNALS].decodedSize(charCount)
  }

  override get maxEncodeEmit(): number {
    const { prefix = '', maxEncodeEmit = this.format.maxEncodeEmit } = this[INTERNALS]
    return prefix.length + withLineBreaks(this, maxEncodeEmit)
  }

  override encodeOutMaxSize(byteCount: number): number {
    return (this[INTERNALS].prefix?.length ?? 0) + super.encodeOutMaxSize(byteCount)
  }

  override decodeOutMaxSizeOrFail(text: TextInput): number {
    const bound = super.decodeOutMaxSizeOrFail(text)
    return this[INTERNALS].tighten?.(bound, text) ?? bound
  }
}

/** Not a field of the config, which is frozen. Codecs made from one config share it. */
const cache = /* @__PURE__ */ new WeakMap<BuiltInConfig, Compiled & BuiltIn & { backend: Backend }>()

function compiledOf(config: BuiltInConfig): Compiled & BuiltIn {
  const known = cache.get(config)
  if (known?.backend === backend()) return known
  const { characters = '', prefix = '', leastEncodedSize } = config[INTERNALS]
  const compiled = config.format[INTERNALS].compile(config)
  const { scheme } = compiled
  const written = spellings(config, characters) + prefix
  const whole = {
    ...compiled,
    backend: backend(),
    leastEncodedSize: leastEncodedSize ?? ((byteCount: number) => config.encodeOutMaxSize(byteCount)),
    isForeign(code: number): boolean {
      if (!scheme || written.includes(String.fromCharCode(code))) return false
      const kind = kindsOf(config)[code]
      return kind ? kind === REFUSED : digitOf(scheme.values, code) === UNKNOWN
    },
  }
  cache.set(config, whole)
  return whole
}

class BuiltInCodec extends EncoderDecoder<BuiltInConfig> {
  constructor(config: BuiltInConfig) {
    super(config, () => compiledOf(config))
    Object.freeze(this)
  }

  protected createEncoder(): Encoder.Feed {
    return compiledOf(this.config).newEncoder()
  }

  protected createDecoder(): Decoder.Feed {
    return compiledOf(this.config).newDecoder()
  }
}

export function builtIn<Options extends object>(
  family: Family<Options>,
  format: Format<Options>,
  Config = BuiltInConfig,
): Codec<Options> {
  const codec: EncoderDecoder = new BuiltInCodec(new Config({}, { ...format, [INTERNALS]: family }))
  // The base class of configs has made a property of each option, which no type can show.
  return codec as Codec<Options>
}
