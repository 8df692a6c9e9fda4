import { INTERNALS, wrongReleaseError } from './basics/version.js'
import type { BaseConfig } from './config.js'
import type { MalformedCode } from './errors.js'
import { DecodePump } from './pump/decode-pump.js'
import { EncodePump } from './pump/encode-pump.js'
import type { BuiltInHooks, FeedCallbacks, Pump } from './pump/pump.js'

/** What the two feeds share: the life cycle, and what an author calls. */
export abstract class Feed<Unit, C extends BaseConfig<object>> {
  /** The settings of the codec that made this feed. */
  declare protected readonly config: C
  /** Puts out one unit: a character code from an encoder, a byte from a decoder. */
  declare protected readonly emit: (unit: number) => void
  /** @internal */
  declare readonly [INTERNALS]: Pump

  /** @internal */
  constructor(config: C, newPump: (callbacks: FeedCallbacks) => Pump) {
    // The pump calls the hooks itself, protected as they are. A closure around each costs an author a fifth of the speed.
    const pump = newPump(this as unknown as FeedCallbacks)
    this.config = config
    this.emit = pump.emit
    this[INTERNALS] = pump
  }

  /**
   * Ends a message: emits the tail or checks it, and leaves the feed ready for the next. `flush()` and `doFinal()`
   * both call it, so it may find that nothing has come since the last call.
   */
  protected abstract onEnd(isFinal: boolean): void

  /**
   * Add this to make an ASCII format fast. It converts whole, plain groups from the start of `input` into `output`, which
   * may be too small for all of them, and stops at the first thing it does not know. It takes nothing while the feed is in
   * the middle of a group, writes nothing past `written`, and keeps neither array.
   */
  protected onRun?(input: Uint8Array, output: Uint8Array): { read: number; written: number }

  /** The index of the unit being consumed; in `onEnd`, the length of the input so far. */
  protected get position(): number {
    return this[INTERNALS].position
  }

  /**
   * Throws a `MalformedEncodingException`. Without a `position` it blames the current unit. In `onEnd` it blames the
   * last unit for a character, a value or trailing bits, and otherwise the end. Keep the input out of `cause`.
   */
  protected fail(code: MalformedCode, cause?: string, position?: number): never {
    return this[INTERNALS].fail(code, cause, position)
  }

  /** Takes one unit of input: a byte for an encoder, a string of one code unit for a decoder. */
  consume(unit: Unit): void {
    this[INTERNALS].consume(unit)
  }

  /** Ends this message, with its tail and padding, and stays open for another. */
  flush(): void {
    this.#whileOpen(() => this[INTERNALS].finish(false))
  }

  /** Ends this message and closes the feed. */
  doFinal(): void {
    this.#whileOpen(() => this[INTERNALS].finish(true))
    this.close()
  }

  /** Closes the feed, drops what is pending and lets go of its output. */
  close(): void {
    this[INTERNALS].close()
  }

  /** Whether `close()`, `doFinal()` or an error has closed the feed. */
  isClosed(): boolean {
    return this[INTERNALS].isClosed
  }

  /** Runs `block` and returns its result. Then it calls `doFinal()`, or `close()` if the block threw. */
  use<T>(block: (feed: this) => T): T {
    const result = this.#whileOpen(() => block(this))
    if (!this[INTERNALS].isClosed) this.doFinal()
    return result
  }

  #whileOpen<T>(action: () => T): T {
    this[INTERNALS].checkOpen()
    try {
      return action()
    } catch (error) {
      this.close()
      throw error
    }
  }
}

export function pumpOf<P>(feed: { [INTERNALS]: P }): P {
  if (!feed?.[INTERNALS]) throw wrongReleaseError('feed', feed)
  return feed[INTERNALS]
}

/** Readies a feed for a caller who drives it by hand. */
export function openFeed<F extends Feed<never, BaseConfig<object>>>(feed: F, out: (unit: never) => void): F {
  const { consume } = pumpOf(feed).open({ out })
  // The method meets every class of feed, so its look at `this` takes a quarter of the time. The pump's needs none.
  if (feed.consume === Feed.prototype.consume) {
    Reflect.defineProperty(feed, 'consume', { value: consume, writable: true, configurable: true })
  }
  return feed
}

/** Turns bytes into characters, one byte at a time. It adds the padding and the line breaks. */
export abstract class EncoderFeed<C extends BaseConfig<object> = BaseConfig> extends Feed<number, C> {
  /** @internal */
  declare readonly [INTERNALS]: EncodePump

  constructor(config: C)
  /** @internal */
  constructor(config: C, hooks: BuiltInHooks<Uint8Array>)
  constructor(config: C, hooks: BuiltInHooks<Uint8Array> = {}) {
    super(config, (callbacks) => new EncodePump(config, callbacks, hooks))
  }

  /** Takes the next byte, and emits the character codes that it completes. */
  protected abstract onByte(byte: number): void
}

/** Turns characters into bytes, one character at a time. It deals with whitespace and padding. */
export abstract class DecoderFeed<C extends BaseConfig<object> = BaseConfig> extends Feed<string, C> {
  /** @internal */
  declare readonly [INTERNALS]: DecodePump

  constructor(config: C)
  /** @internal */
  constructor(config: C, hooks: BuiltInHooks)
  constructor(config: C, hooks: BuiltInHooks = {}) {
    super(config, (callbacks) => new DecodePump(config, callbacks, hooks))
  }

  /** Takes the code of the next character that is neither skipped nor padding, and emits the bytes it completes. */
  protected abstract onChar(code: number): void
}

/** Holds `Encoder.Feed`, the base class of encoder feeds. */
export const Encoder: { readonly Feed: typeof EncoderFeed } = /* @__PURE__ */ Object.freeze({ Feed: EncoderFeed })
export declare namespace Encoder {
  type Feed<C extends BaseConfig<object> = BaseConfig<object>> = EncoderFeed<C>
}

/** Holds `Decoder.Feed`, the base class of decoder feeds. */
export const Decoder: { readonly Feed: typeof DecoderFeed } = /* @__PURE__ */ Object.freeze({ Feed: DecoderFeed })
export declare namespace Decoder {
  type Feed<C extends BaseConfig<object> = BaseConfig<object>> = DecoderFeed<C>
}
