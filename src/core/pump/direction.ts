import { type Backend, backend } from '../basics/backend.js'
import { type Bytes, checkText, isByteArray, type TextInput } from '../basics/input.js'
import type { BaseConfig } from '../config.js'
import { EncodingSizeException } from '../errors.js'
import type { Shortcut } from './kernel.js'
import type { Pump } from './pump.js'
import type { Scheme } from './scheme.js'

/** What only a built-in codec can tell about itself. */
export interface BuiltIn {
  encodeShortcut(): Shortcut<Uint8Array, string>
  decodeShortcut(): Shortcut<TextInput, Bytes>
  /** The fewest characters that so many bytes can become. It throws if the codec takes no data that long. */
  leastEncodedSize(byteCount: number): number
  /** Whether a character can stand nowhere in the text: no digit, marker, padding or skipped character. */
  isForeign(code: number): boolean
  /** The digits and the size of a group, unless the format has none. */
  readonly scheme?: Scheme
}

interface Parts<P extends Pump, Result> {
  newPump(): P
  sizeOf(source: TextInput): number
  newShortcut(builtIn: BuiltIn): Shortcut<P['source'], Result>
}

/** One of the two ways through a codec, as the helpers see it. */
export class Direction<P extends Pump = Pump, Result = unknown> {
  readonly name: string
  readonly config: BaseConfig<object>
  readonly wipes: boolean
  /** Whether the text can hold more than ASCII. */
  readonly isWide: boolean
  /** The most output that `source` can give. */
  readonly sizeOf: (source: TextInput) => number
  builtIn: BuiltIn | undefined
  readonly #parts: Parts<P, Result>
  #backend: Backend | undefined
  #shortcut: Shortcut<P['source'], Result> = {}
  #sparePump: P | undefined

  constructor(config: BaseConfig<object>, parts: Parts<P, Result>) {
    this.name = config.format.name
    this.config = config
    this.wipes = config.backFillBuffers
    this.isWide = config.format.isAscii === false
    this.sizeOf = parts.sizeOf
    this.#parts = parts
  }

  /** The shortcut that suits the backend. */
  get shortcut(): Shortcut<P['source'], Result> {
    if (this.#backend !== backend()) {
      this.#backend = backend()
      this.#sparePump = undefined
      const { make, lend } = this.builtIn ? this.#parts.newShortcut(this.builtIn) : this.#shortcut
      // With one shape for all, a short call stays short.
      this.#shortcut = { make, lend }
    }
    return this.#shortcut
  }

  /** A pump that is as good as new, for input that starts at `offset` in the caller's whole text. */
  open(offset = 0): P {
    const pump = this.#sparePump ?? this.#parts.newPump()
    this.#sparePump = undefined
    pump.offset = offset
    pump.isQuiet = false
    return pump
  }

  /** Keeps a pump that has finished its message for the next call. Only our own feeds are known to be as good as new. */
  recycle(pump: P): void {
    if (this.builtIn) this.#sparePump = pump
  }
}

/** Refuses to put text into bytes, or to take it from them, unless it is ASCII. */
export function asciiOnly<D extends Direction>(direction: D): D {
  if (!direction.isWide) return direction
  throw new TypeError(
    `${direction.name}: its text is not ASCII, so keep that in a string or a Uint16Array, not in bytes`,
  )
}

export function textFor(direction: Direction, text: TextInput): TextInput {
  if (direction.isWide && isByteArray(text)) asciiOnly(direction)
  return checkText(text)
}

export function wrongSize({ name }: Direction): EncodingSizeException {
  return new EncodingSizeException(`${name}: the size calculator is wrong`)
}
