import { checkCount, wrongTypeError } from './basics/input.js'
import { LineWrapper } from './pump/line-wrapper.js'

/** Where a feed sends its output: a function, or an object with an `output` method. */
export type OutFeed<T> = ((value: T) => void) | { output(value: T): void }

export function outputOf<T>(out: OutFeed<T>): (value: T) => void {
  if (typeof out === 'function') return out
  if (typeof out?.output === 'function') return (value) => out.output(value)
  throw wrongTypeError('a function or { output }', out)
}

/**
 * Forwards characters, with a line feed after every `interval` of them if more follow. `flush()` does not reset its
 * column.
 */
export class LineBreakOutFeed {
  readonly #lines: LineWrapper
  readonly #out: (char: string) => void

  /** @param interval The length of a line; 0 for no line breaks. */
  constructor(interval: number, out: OutFeed<string>) {
    this.#lines = new LineWrapper(checkCount('interval', interval) || Infinity, '\n')
    this.#out = outputOf(out)
  }

  /** Forwards one character, after a line feed if the line is full. */
  output(char: string): void {
    if (this.#lines.advance()) this.#out('\n')
    this.#out(char)
  }

  /** Restarts the column count. */
  reset(): void {
    this.#lines.column = 0
  }
}
