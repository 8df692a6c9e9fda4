import { Config as BaseConfig, changedConfig } from './config.js'
import { Direction, ENGINE, type Engine, engineOf } from './engine.js'
import { type Decoder, driverOf, type Encoder } from './feed.js'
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
  readonly name: string
  /** Every setting, and the size calculators. */
  readonly config: C

  constructor(config: C) {
    this.name = config.format.name
    this.config = Object.freeze(config)
    const engine: Engine = {
      encoding: new Direction(config, () => driverOf(this.createEncoder())),
      decoding: new Direction(config, () => driverOf(this.createDecoder())),
    }
    Object.defineProperty(this, ENGINE, { value: engine })
  }

  /** Makes a new encoder feed from `this.config`. */
  protected abstract createEncoder(): Encoder.Feed

  /** Makes a new decoder feed from `this.config`. */
  protected abstract createDecoder(): Decoder.Feed

  /** Opens a feed that takes one byte at a time and hands each character to `out`. */
  newEncoderFeed(out: OutFeed<string>): Encoder.Feed {
    const output = outputOf(out)
    const feed = this.createEncoder()
    driverOf(feed).out = (code) => output(String.fromCharCode(code))
    return feed
  }

  /** Opens a feed that takes one character at a time and hands each byte to `out`. */
  newDecoderFeed(out: OutFeed<number>): Decoder.Feed {
    const output = outputOf(out)
    const feed = this.createDecoder()
    driverOf(feed).out = (byte) => output(byte)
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
    const config = changedConfig(this.config, change)
    const codec = new (this.constructor as new (config: C) => this)(config)
    const isLost = ([key, value]: [string, unknown]): boolean => value !== undefined && !(key in codec.config.options)
    if (codec.config !== config || (change !== config && Object.entries(change).some(isLost))) {
      throw new TypeError(`${this.name}: its constructors must hand their arguments to super`)
    }
    return codec
  }

  /** A new codec that accepts only what this one writes. */
  strict(): this {
    const { format, isLenient } = this.config
    const options: Record<string, unknown> = {
      isLenient: isLenient && false,
      ignore: '',
      ...(format.padTo && { checkPadding: true, allowConcatenated: false }),
      ...format.strict,
    }
    for (const key of format.fixed ?? []) delete options[key]
    return this.with(options)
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
