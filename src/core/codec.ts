import { BaseConfig, changedConfig } from './config.js'
import { type Direction, ENGINE, type Engine, engineOf } from './engine.js'
import { type Decoder, type Encoder, pumpOf } from './feed.js'
import type { Bytes, DataInput, TextInput } from './input.js'
import { type OutFeed, outputOf } from './lines.js'
import { decodeAll, encodeAll } from './one-shot.js'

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

  constructor(config: C) {
    this.name = config.format.name
    this.config = Object.freeze(config)
    const direction = (create: () => object, sizeOf: Direction['sizeOf']): Direction => ({
      name: this.name,
      config,
      wipes: config.backFillBuffers,
      isWide: config.format.isAscii === false,
      newPump: () => pumpOf(create()),
      sizeOf,
      idle: undefined,
      fellShort: false,
    })
    const value: Engine = {
      encoding: direction(
        () => this.createEncoder(),
        (data) => config.encodeOutMaxSize(data.length),
      ),
      decoding: direction(
        () => this.createDecoder(),
        (text) => config.decodeOutMaxSizeOrFail(text),
      ),
    }
    Object.defineProperty(this, ENGINE, { value })
  }

  /** Makes a new encoder feed from `this.config`. */
  protected abstract createEncoder(): Encoder.Feed

  /** Makes a new decoder feed from `this.config`. */
  protected abstract createDecoder(): Decoder.Feed

  /** Opens a feed that takes one byte at a time and hands each character to `out`. */
  newEncoderFeed(out: OutFeed<string>): Encoder.Feed {
    const output = outputOf(out)
    const feed = this.createEncoder()
    pumpOf(feed).out = (code) => output(String.fromCharCode(code))
    return feed
  }

  /** Opens a feed that takes one character at a time and hands each byte to `out`. */
  newDecoderFeed(out: OutFeed<number>): Decoder.Feed {
    const output = outputOf(out)
    const feed = this.createDecoder()
    pumpOf(feed).out = (byte) => output(byte)
    return feed
  }

  /** The same as `encodeToString(data, this)`. */
  encode(data: DataInput): string {
    return encodeAll(engineOf(this).encoding, data)
  }

  /** The same as `decodeToByteArray(text, this)`. */
  decode(text: TextInput): Bytes {
    return decodeAll(engineOf(this).decoding, text)
  }

  /** A new codec with these options changed and the rest inherited. */
  with(options: C['options']): this
  /** A new codec with the config of another codec of the same format. */
  with(config: C): this
  with(change: object): this {
    return new (this.constructor as new (config: C) => this)(changedConfig(this.config, change))
  }

  /** A new codec that accepts only what this one writes. */
  strict(): this {
    const { config } = this
    const options = Object.entries({
      isLenient: config.isLenient && false,
      ignore: '',
      ignoreCase: false,
      acceptAliases: false,
      checkPadding: true,
      checkTrailingBits: true,
      allowConcatenated: false,
      ...config.format.strict,
    })
    return this.with(Object.fromEntries(options.filter(([key]) => Object.keys(config).includes(key))))
  }

  /** The name, and the options that were changed. */
  toString(): string {
    const { options } = this.config
    return Object.keys(options).length ? `${this.name}.with(${JSON.stringify(options)})` : this.name
  }
}

export declare namespace EncoderDecoder {
  type Config<Options extends object = object> = BaseConfig<Options>
}
