import { checkCount, wrongType } from './input.js'
import type { Cursor, Kernel } from './kernel.js'

/** The length of `count` characters with a separator between every `width` of them. A width of 0 means one line. */
export function wrappedSize(count: number, width: number, separatorLength: number): number {
  return width && count ? count + Math.floor((count - 1) / width) * separatorLength : count
}

/** Tracks the column of wrapped text. A separator is written only when a character follows it. */
export class Lines {
  declare readonly width: number
  declare readonly separator: string
  column = 0

  constructor(width: number, separator: string) {
    this.width = width
    this.separator = separator
  }

  /** Makes way for one more character, and returns what has to go before it. */
  advance(): string {
    if (this.column++ < this.width) return ''
    this.column = 1
    return this.separator
  }

  /** How many characters are sure to fit in `room`, once their separators are added. It may be negative. */
  capacity(room: number): number {
    const { length } = this.separator
    return Math.floor(((room - length) * this.width) / (this.width + length))
  }

  /** Moves on by `count` characters, and returns their length with separators. */
  pass(count: number): number {
    const { width, column } = this
    if (count) this.column = ((column + count - 1) % width) + 1
    return wrappedSize(column + count, width, this.separator.length) - column
  }
}

/** Runs a kernel that knows no lines, and then spreads its text out in place, last line first. */
export function inLines(lines: Lines, cursor: Cursor, kernel: Kernel): void {
  const { target, written, limit } = cursor
  const { separator, width } = lines
  cursor.limit = written + lines.capacity(limit - written)
  kernel(cursor)
  let from = cursor.written
  let to = written + lines.pass(from - written)
  cursor.limit = limit
  cursor.written = to
  for (let length = lines.column; to > from; length = width) {
    to -= length
    from -= length
    target.copyWithin(to, from, from + length)
    for (let i = separator.length; i--; ) target[--to] = separator.charCodeAt(i)
  }
}

/** Where a feed sends its output: a function, or an object with an `output` method. */
export type OutFeed<T> = ((value: T) => void) | { output(value: T): void }

export function outputOf<T>(out: OutFeed<T>): (value: T) => void {
  if (typeof out === 'function') return out
  if (typeof out?.output === 'function') return (value) => out.output(value)
  throw wrongType('a function or { output }', out)
}

/** Passes characters on, with a line feed between every `interval` of them. It keeps its count across flushes. */
export class LineBreakOutFeed {
  readonly #lines: Lines
  readonly #out: (char: string) => void

  /** @param interval The length of a line; 0 for no line breaks. */
  constructor(interval: number, out: OutFeed<string>) {
    this.#lines = new Lines(checkCount('interval', interval) || Number.POSITIVE_INFINITY, '\n')
    this.#out = outputOf(out)
  }

  /** Passes on one character, after a line feed if the line is full. */
  output(char: string): void {
    if (this.#lines.advance()) this.#out('\n')
    this.#out(char)
  }

  /** Restarts the column count. */
  reset(): void {
    this.#lines.column = 0
  }
}
