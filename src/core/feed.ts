import type { Config } from './config.js'
import { type Driver, discard } from './driver.js'
import { EncodingException, type MalformedCode } from './errors.js'
import { checkCount, wrongType } from './input.js'
import { Reader } from './reader.js'
import { Writer } from './writer.js'

// Registered, so that a feed from the ESM build can serve a codec from the CommonJS one.
const DRIVER = /* @__PURE__ */ Symbol.for('basefeed.driver')

export function driverOf(feed: object): Driver {
  return (feed as { [DRIVER]: Driver })[DRIVER]
}

/** What the two feeds share: the life cycle, and what an author calls. */
export abstract class Feed<Unit, C extends Config<object>> {
  /** The settings of the codec that made this feed. */
  protected readonly config: C
  /** Puts out one unit: a character code from an encoder, a byte from a decoder. */
  protected readonly emit: (unit: number) => void
  readonly #driver: Driver
  #isClosed = false

  /** @internal */
  constructor(config: C, driver: Driver) {
    this.config = config
    this.emit = (unit) => driver.emit(unit)
    this.#driver = driver
    ;(this as { [DRIVER]?: Driver })[DRIVER] = driver
  }

  /**
   * Ends a message: emits the tail or checks it, and leaves the feed ready for the next. `flush()` and `doFinal()`
   * both call it, so it may find that nothing has come since the last call.
   */
  protected abstract onEnd(isFinal: boolean): void

  /** The index of the unit being consumed; in `onEnd`, the length of the input so far. */
  protected get position(): number {
    return this.#driver.position
  }

  /**
   * Throws a `MalformedEncodingException`. Without a `position` it blames the current unit. In `onEnd` it blames the
   * last unit for a character, a value or trailing bits, and otherwise the end. Keep the input out of `cause`.
   */
  protected fail(code: MalformedCode, cause?: string, position?: number): never {
    return this.#driver.fail(code, cause, position)
  }

  /** Takes one unit of input: a byte for an encoder, a string of one code unit for a decoder. */
  consume(unit: Unit): void {
    this.#checkOpen()
    try {
      this.#driver.step(this.#driver instanceof Writer ? checkCount('A byte', unit, 255) : codeOf(unit))
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** Ends this message, with its tail and padding, and stays open for another. */
  flush(): void {
    this.#checkOpen()
    try {
      this.#driver.end(false)
    } catch (error) {
      this.close()
      throw error
    }
  }

  /** Ends this message and closes the feed. */
  doFinal(): void {
    this.#checkOpen()
    try {
      this.#driver.end(true)
    } finally {
      this.close()
    }
  }

  /** Closes the feed, drops what is pending and lets go of its output. */
  close(): void {
    this.#isClosed = true
    this.#driver.out = discard
  }

  /** Whether `close()`, `doFinal()` or an error has closed the feed. */
  isClosed(): boolean {
    return this.#isClosed
  }

  /** Runs `block` and returns its result. Then it calls `doFinal()`, or `close()` if the block threw. */
  use<T>(block: (feed: this) => T): T {
    this.#checkOpen()
    try {
      const result = block(this)
      if (!this.#isClosed) this.doFinal()
      return result
    } finally {
      this.close()
    }
  }

  #checkOpen(): void {
    if (this.#isClosed) throw new EncodingException('CLOSED', `${this.config.format.name}: the feed is closed`)
  }
}

function codeOf(char: unknown): number {
  if (typeof char !== 'string') throw wrongType('a character', char)
  if (char.length !== 1) throw new RangeError('A character must be one code unit')
  return char.charCodeAt(0)
}

/** Turns bytes into characters, one byte at a time. It adds the padding and the line breaks. */
export abstract class EncoderFeed<C extends Config<object> = Config> extends Feed<number, C> {
  constructor(config: C) {
    super(config, new Writer(config, { unit: (byte) => this.onByte(byte), end: (isFinal) => this.onEnd(isFinal) }))
  }

  /** Takes the next byte, and emits the character codes that it completes. */
  protected abstract onByte(byte: number): void
}

/** Turns characters into bytes, one character at a time. It deals with whitespace and padding. */
export abstract class DecoderFeed<C extends Config<object> = Config> extends Feed<string, C> {
  constructor(config: C) {
    super(config, new Reader(config, { unit: (code) => this.onChar(code), end: (isFinal) => this.onEnd(isFinal) }))
  }

  /** Takes the code of the next character that is neither skipped nor padding, and emits the bytes it completes. */
  protected abstract onChar(code: number): void
}

/** Holds `Encoder.Feed`, the base class of encoder feeds. */
export const Encoder: { readonly Feed: typeof EncoderFeed } = /* @__PURE__ */ Object.freeze({ Feed: EncoderFeed })
export declare namespace Encoder {
  type Feed<C extends Config<object> = Config<object>> = EncoderFeed<C>
}

/** Holds `Decoder.Feed`, the base class of decoder feeds. */
export const Decoder: { readonly Feed: typeof DecoderFeed } = /* @__PURE__ */ Object.freeze({ Feed: DecoderFeed })
export declare namespace Decoder {
  type Feed<C extends Config<object> = Config<object>> = DecoderFeed<C>
}
