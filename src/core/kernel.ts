import type { Bytes, TextInput, Units } from './input.js'
import type { Lines } from './lines.js'

/** A conversion in progress: `source[at..end)` is still to be read, and `target[written..limit)` is free. */
export interface Cursor {
  source: TextInput
  at: number
  end: number
  target: Units
  written: number
  limit: number
  /** The lines that an encoding kernel has to lay its text out in. */
  lines?: Lines
  readonly config: { readonly isLenient: boolean | null }
  /** Whether a kernel has to zero the memory it worked in. */
  readonly wipes: boolean
  /** Set once an all-or-nothing native method has refused this text, so that it is not asked again and again. */
  isIrregular: boolean
}

/**
 * A shortcut past the feed. It converts whole, plain groups, moves `at` and `written` past them, and stops at the
 * first thing it does not know. It may do nothing at all. It never throws, and leaves nothing past `written`.
 *
 * A decoding kernel passes over skipped characters, but always leaves `at` right behind a digit.
 */
export type Kernel = (cursor: Cursor) => void

/**
 * A shortcut past the pump, for a one-shot call: data to a string, or text to bytes. It takes only what needs no rule
 * looked up, and otherwise steps aside with `undefined` or by throwing.
 */
export type WholeKernel = (input: never, wipes: boolean) => string | Bytes | undefined
