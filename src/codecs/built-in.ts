import { INTERNALS } from '../core/basics/release.js'
import { directionsOf, EncoderDecoder } from '../core/codec.js'
import type { BaseConfig } from '../core/config.js'
import { type Decoder, DecoderFeed, type Encoder, EncoderFeed } from '../core/feed.js'
import type { DecodePump } from '../core/pump/decode-pump.js'
import type { BuiltIn } from '../core/pump/direction.js'
import type { EncodePump } from '../core/pump/encode-pump.js'
import type { Framing } from '../core/pump/framing.js'
import type { Cursor } from '../core/pump/kernel.js'

/** The type of a built-in codec: `with()` takes `Options`, and `config` shows each of them. */
export type Codec<Options extends object> = EncoderDecoder<BaseConfig<Options> & Readonly<Required<Options>>>

/** Our configs make their own feeds, so one class serves every built-in codec. */
export interface BuiltInConfig extends BaseConfig<object>, BuiltIn {
  newEncoder(): Encoder.Feed
  newDecoder(): Decoder.Feed
  /** For a format that has more to watch for than every decoder does. */
  newFraming?(pump: DecodePump): Framing | undefined
}

class BuiltInCodec extends EncoderDecoder<BuiltInConfig> {
  constructor(config: BuiltInConfig) {
    super(config)
    const { encoding, decoding } = directionsOf(this)
    encoding.builtIn = config
    decoding.builtIn = config
    Object.freeze(this)
  }

  protected createEncoder(): Encoder.Feed {
    return this.config.newEncoder()
  }

  protected createDecoder(): Decoder.Feed {
    return this.config.newDecoder()
  }
}

export function builtIn<Options extends object>(config: BuiltInConfig): Codec<Options> {
  const codec: EncoderDecoder = new BuiltInCodec(config)
  // The base class of configs has made a property of each option, which no type can show.
  return codec as Codec<Options>
}

/** An encoder feed that has a kernel, and may reach its pump. */
export abstract class BuiltInEncoder<C extends BaseConfig<object>> extends EncoderFeed<C> {
  protected readonly pump: EncodePump = this[INTERNALS]()

  constructor(config: C) {
    super(config)
    this.pump.kernel = (cursor) => this.runKernel(cursor)
  }

  /** It is asked at any point, and has to wait until the feed is between groups. */
  protected abstract runKernel(cursor: Cursor<Uint8Array>): void
}

/** The same for a decoder. */
export abstract class BuiltInDecoder<C extends BuiltInConfig> extends DecoderFeed<C> {
  protected readonly pump: DecodePump = this[INTERNALS]()

  constructor(config: C) {
    super(config)
    this.pump.kernel = (cursor) => this.runKernel(cursor)
    this.pump.framing = config.newFraming?.(this.pump) ?? this.pump.framing
  }

  protected abstract runKernel(cursor: Cursor): void
}
