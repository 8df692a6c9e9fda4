import { type Backend, backend } from '../basics/backend.js'
import { checkText, isByteArray, type TextInput } from '../basics/input.js'
import type { BaseConfig } from '../config.js'
import { EncodingSizeException } from '../errors.js'
import type { Needs, Pump } from './pump.js'
import type { Scheme } from './scheme.js'
import { type DecodeShortcut, type EncodeShortcut, NO_SHORTCUT, type Shortcut } from './shortcut.js'

/** What only a built-in codec can tell about itself. */
export interface BuiltIn {
  readonly encodeShortcut?: EncodeShortcut
  readonly decodeShortcut?: DecodeShortcut
  /** The digits and the size of a group, unless the format has none. */
  readonly scheme?: Scheme
  /** The fewest characters that so many bytes can become. It throws if the codec takes no data that long. */
  leastEncodedSize(byteCount: number): number
  /** Whether a character can stand nowhere in the text: no digit, marker, padding or skipped character. */
  isForeign(code: number): boolean
}

interface Parts<P extends Pump, Source, Result> {
  newPump(): P
  sizeOf(source: Source): number
  /** For today's backend. */
  builtIn?(): BuiltIn
  shortcutOf(builtIn: BuiltIn): Shortcut<Source, Result> | undefined
}

/** One of the two ways through a codec, as the helpers see it. */
export class Direction<P extends Pump = Pump, Source = TextInput, Result = unknown> {
  readonly name: string
  readonly config: BaseConfig<object>
  readonly wipes: boolean
  /** Whether the text can hold more than ASCII. */
  readonly isWide: boolean
  readonly #parts: Parts<P, Source, Result>
  #backend: Backend | undefined
  #shortcut: Shortcut<Source, Result> = NO_SHORTCUT
  #sparePump: P | undefined

  constructor(config: BaseConfig<object>, parts: Parts<P, Source, Result>) {
    this.name = config.format.name
    this.config = config
    this.wipes = config.backFillBuffers
    this.isWide = config.format.isAscii === false
    this.#parts = parts
  }

  get builtIn(): BuiltIn | undefined {
    return this.#parts.builtIn?.()
  }

  get shortcut(): Shortcut<Source, Result> {
    if (this.#backend !== backend()) this.#takeUpBackend()
    return this.#shortcut
  }

  /** The most output that `source` can give. */
  sizeOf(source: Source): number {
    return this.#parts.sizeOf(source)
  }

  open(needs: Needs = {}): P {
    if (this.#backend !== backend()) this.#takeUpBackend()
    const pump = this.#sparePump ?? this.#parts.newPump()
    this.#sparePump = undefined
    return pump.open(needs)
  }

  /** Keeps a pump that has finished its message for the next call. Only our own feeds are known to be as good as new. */
  recycle(pump: P): void {
    if (this.#parts.builtIn) this.#sparePump = pump
  }

  #takeUpBackend(): void {
    const { builtIn } = this
    this.#backend = backend()
    this.#shortcut = (builtIn && this.#parts.shortcutOf(builtIn)) ?? NO_SHORTCUT
    this.#sparePump = undefined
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
