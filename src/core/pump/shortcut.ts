// The second of the two ways to be faster than a feed: take a whole message, since a pump costs more than a short one.
import type { Bytes, TextInput, Units } from '../basics/input.js'

/** Makes a result of `units[0..count)`, which are valid only until it returns. It must not call the library. */
export type Take<T> = (units: Units, count: number) => T

/** Converts a whole message, or steps aside with `undefined`. It reports no bad text. */
export interface Shortcut<Source, Result> {
  /** Makes the string or the array that `encode` or `decode` returns. */
  make(source: Source): Result | undefined
  /** Lends the output to `take`, for any other use. */
  lend<T>(source: Source, take: Take<T>): T | undefined
}

export type EncodeShortcut = Shortcut<Uint8Array, string>
export type DecodeShortcut = Shortcut<TextInput, Bytes>

export function stepAside(): undefined {}

export const NO_SHORTCUT: Shortcut<unknown, never> = { make: stepAside, lend: stepAside }

/** A shortcut that has no better way to its result than `take`. */
export function lending<Source, Result>(
  take: Take<Result>,
  lend: Shortcut<Source, Result>['lend'],
): Shortcut<Source, Result> {
  return { make: (source) => lend(source, take), lend }
}

export function either<Source, Result>(
  first: Shortcut<Source, Result> | undefined,
  second: Shortcut<Source, Result>,
): Shortcut<Source, Result> {
  if (!first || second === NO_SHORTCUT) return first ?? second
  return {
    make: (source) => first.make(source) ?? second.make(source),
    lend: (source, take) => first.lend(source, take) ?? second.lend(source, take),
  }
}
