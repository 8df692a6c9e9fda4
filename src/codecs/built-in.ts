import { EncoderDecoder } from '../core/codec.js'
import type { BaseConfig } from '../core/config.js'
import { type Decoder, type Encoder, pumpOf } from '../core/feed.js'
import type { Kernel, WholeKernel } from '../core/kernel.js'

/** The type of a built-in codec: `with()` takes `Options`, and `config` shows each of them. */
export type Codec<Options extends object> = EncoderDecoder<BaseConfig<Options> & Readonly<Required<Options>>>

/** Our configs make their own feeds, so one class serves every built-in codec. */
export interface BuiltInConfig extends BaseConfig<object> {
  newEncoder(): Encoder.Feed
  newDecoder(): Decoder.Feed
}

class BuiltInCodec extends EncoderDecoder<BuiltInConfig> {
  constructor(config: BuiltInConfig) {
    super(config)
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
  return new BuiltInCodec(config) as unknown as Codec<Options>
}

/** Lets a subclass put its own conditions around the kernel of its base class. Nothing can then go past them. */
export function wrapKernel(feed: Encoder.Feed | Decoder.Feed, wrap: (inner: Kernel) => Kernel): void {
  setKernel(feed, wrap(pumpOf(feed).kernel as Kernel))
}

/** Gives a feed its shortcuts. The kernel is asked at any point, and must wait until the feed is between groups. */
export function setKernel(feed: Encoder.Feed | Decoder.Feed, kernel: Kernel, wholeKernel?: WholeKernel): void {
  Object.assign(pumpOf(feed), { kernel, wholeKernel })
}
