import type { BaseConfig } from './config.js'
import { EncodingSizeException } from './errors.js'
import { checkText, isByteArray, type TextInput, wrongType } from './input.js'
import type { Pump } from './pump.js'

/**
 * Registered, so that a helper from one build (ESM or CommonJS) finds the engine of a codec from the other. The number
 * goes up whenever Direction, Pump or the build's short names change, so that releases that differ refuse each other.
 */
export const ENGINE = /* @__PURE__ */ Symbol.for('basefeed.1')

/** One direction of a codec, as the helpers see it. */
export interface Direction {
  readonly name: string
  readonly config: BaseConfig<object>
  readonly wipes: boolean
  /** Whether the text can hold more than ASCII. */
  readonly isWide: boolean
  newPump(): Pump
  /** The most output that `source` can give. */
  sizeOf(source: TextInput): number
  /** A pump that has finished a one-shot call, kept for the next. */
  idle: Pump | undefined
  /** Whether the last one-shot result was smaller than its predicted size, as with wrapped text. */
  fellShort: boolean
}

export interface Engine {
  readonly encoding: Direction
  readonly decoding: Direction
}

export function engineOf(codec: unknown): Engine {
  const engine = (codec as { [ENGINE]?: Engine } | undefined)?.[ENGINE]
  if (engine) return engine
  const member = Object.values(codec ?? 0)[0]
  throw member?.[ENGINE]
    ? new TypeError(`Expected a codec such as ${member.name}, received a family`)
    : wrongType('a codec', codec)
}

/** A pump for input that starts at `offset` in the caller's whole text. */
export function pumpAt(direction: Direction, offset: number): Pump {
  return Object.assign(direction.newPump(), { offset })
}

/** Refuses to put text into bytes, or to take it from them, unless it is ASCII. */
export function asciiOnly(direction: Direction): Direction {
  if (direction.isWide) throw new TypeError(`${direction.name}: text in bytes must be ASCII`)
  return direction
}

export function textFor(direction: Direction, text: TextInput): TextInput {
  if (direction.isWide && isByteArray(text)) asciiOnly(direction)
  return checkText(text)
}

export function wrongSize({ name }: Direction): EncodingSizeException {
  return new EncodingSizeException(`${name}: the size calculator is wrong`)
}
