import { type Bytes, type DataInput, type TextInput, wrongTypeError } from './basics/input.js'
import { INTERNALS, wrongReleaseError } from './basics/version.js'
import { BaseConfig } from './config.js'
import { type Decoder, type Encoder, openFeed, pumpOf } from './feed.js'
import { type OutFeed, outputOf } from './out-feed.js'
import type { FormatInfo } from './pump/format-info.js'
import { Decoding, decodeMessage, Encoding, encodeMessage } from './pump/message.js'
import { strictOptions, variantOf } from './variants.js'

export interface Internals<Codec> {
  readonly encoding: Encoding
  readonly decoding: Decoding
  /** What `strict()` has made, if that is frozen and so can be shared. */
  strict: Codec | undefined
}

/**
 * A codec: a config and the two feeds that define its format. It is immutable.
 *
 * A subclass supplies the feeds. If it has a constructor, that must take the config and hand it to `super`, because
 * `with()` makes a new codec by calling it.
 */
export abstract class EncoderDecoder<C extends BaseConfig<object> = BaseConfig<object>> {
  /** The base class of configs. */
  static readonly Config: typeof BaseConfig = BaseConfig

  /** Such as `'Base64.Default'`. A codec made by `with()` keeps the name, and `toString()` shows the changes. */
  declare readonly name: string
  /** Every setting, and the size calculators. */
  declare readonly config: C
  /** @internal */
  declare readonly [INTERNALS]: Internals<this>

  constructor(config: C)
  /** @internal */
  constructor(config: C, info: FormatInfo)
  constructor(config: C, info?: FormatInfo) {
    if (!(INTERNALS in Object(config))) throw wrongReleaseError('config', config)
    this.name = config.format.name
    this.config = Object.freeze(config)
    const internals: Internals<this> = {
      encoding: new Encoding(config, () => pumpOf(this.createEncoder()), info),
      decoding: new Decoding(config, () => pumpOf(this.createDecoder()), info),
      strict: undefined,
    }
    // Binding finds the methods of a subclass, and leaves ours on the prototype for its `super`.
    Object.defineProperties(this, {
      [INTERNALS]: { value: internals },
      encode: { value: this.encode.bind(this), writable: true, configurable: true },
      decode: { value: this.decode.bind(this), writable: true, configurable: true },
    })
  }

  /** Makes a new encoder feed from `this.config`. */
  protected abstract createEncoder(): Encoder.Feed

  /** Makes a new decoder feed from `this.config`. */
  protected abstract createDecoder(): Decoder.Feed

  /** Opens a feed that takes one byte at a time and hands each character to `out`. */
  newEncoderFeed(out: OutFeed<string>): Encoder.Feed {
    const output = outputOf(out)
    return openFeed(this.createEncoder(), output)
  }

  /** Opens a feed that takes one character at a time and hands each byte to `out`. */
  newDecoderFeed(out: OutFeed<number>): Decoder.Feed {
    const output = outputOf(out)
    return openFeed(this.createDecoder(), output)
  }

  /**
   * Encodes bytes, or a string as UTF-8, and returns the text. It works detached, as in `list.map(codec.encode)`.
   *
   * @example
   * Base64.Default.encode('kiwi') // => 'a2l3aQ=='
   * Hex.encode(Uint8Array.of(1, 255)) // => '01ff'
   */
  encode(data: DataInput): string {
    return encodeMessage(this[INTERNALS].encoding, data)
  }

  /**
   * Decodes text into a new `Uint8Array`, or throws a `MalformedEncodingException`. For a string, call
   * `decodeToString(text, codec)`: the array's `toString()` only lists numbers. It works detached, as in
   * `list.map(codec.decode)`.
   *
   * @example
   * Base64.Default.decode('a2l3aQ==') // => Uint8Array.of(107, 105, 119, 105)
   * Base64.Default.decode('a2l3*aQ==') // throws INVALID_CHARACTER at 4
   */
  decode(text: TextInput): Bytes {
    return decodeMessage(this[INTERNALS].decoding, text)
  }

  /**
   * Returns a codec with these options changed and the rest inherited. This one stays as it is.
   *
   * @example
   * Base64.Default.with({ padEncoded: false }).encode('kiwi') // => 'a2l3aQ'
   * Hex.with({ ignore: ':' }).decode('01:ff') // => Uint8Array.of(1, 255)
   */
  with(options: C['options']): this
  /**
   * Returns a codec with the config of another codec of the same format.
   *
   * @example
   * Base64.Default.with(Base64.UrlSafeNoPad.config).encode('ok?>') // => 'b2s_Pg'
   */
  with(config: C): this
  with(change: object): this {
    return variantOf(this, change)
  }

  /**
   * Returns a codec that accepts only what this one writes: no stray whitespace, other case or loose padding. Use it
   * for tokens, signatures and text that came through a URL.
   *
   * @example
   * Base64.Default.decode('a l3') // => Uint8Array.of(106, 93)
   * Base64.Default.strict().decode('a l3') // throws INVALID_CHARACTER at 1
   */
  strict(): this {
    return this[INTERNALS].strict ?? strictOf(this)
  }

  /** The name, and the options that were changed. */
  toString(): string {
    const { options } = this.config
    return Object.keys(options).length > 0 ? `${this.name}.with(${JSON.stringify(options)})` : this.name
  }
}

function strictOf<Codec extends EncoderDecoder>(codec: Codec): Codec {
  const strict = codec.with(strictOptions(codec.config))
  if (Object.isFrozen(strict)) {
    codec[INTERNALS].strict = strict
    // Otherwise each call in `strict().strict()` would add a link to a chain that is never freed.
    strict[INTERNALS].strict = strict
  }
  return strict
}

export declare namespace EncoderDecoder {
  type Config<Options extends object = object> = BaseConfig<Options>
}

/** The two directions of a codec that a caller has passed in. */
export function directionsOf(codec: EncoderDecoder): Internals<EncoderDecoder> {
  const internals = codec?.[INTERNALS]
  if (internals) return internals
  if (typeof codec?.newEncoderFeed === 'function') throw wrongReleaseError('codec', codec)
  const [member] = Object.values<EncoderDecoder | undefined>(Object(codec))
  if (member?.[INTERNALS]) throw new TypeError(`Expected a codec such as ${member.name}, received a family`)
  throw wrongTypeError('a codec', codec)
}
