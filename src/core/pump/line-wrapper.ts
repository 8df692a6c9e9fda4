/** The length of `count` characters with a separator between every `width` of them. A width of 0 means one line. */
export function wrappedSize(count: number, width: number, separatorLength: number): number {
  return width > 0 && count > 0 ? count + Math.floor((count - 1) / width) * separatorLength : count
}

/** Tracks the column of wrapped text. A separator is written only when a character follows it. */
export class LineWrapper {
  declare readonly width: number
  declare readonly separator: string
  column = 0

  constructor(width: number, separator: string) {
    this.width = width
    this.separator = separator
  }

  /** Counts one more character, and returns the separator if that character starts a new line. */
  advance(): string {
    if (this.column++ < this.width) return ''
    this.column = 1
    return this.separator
  }

  /** How many characters are certain to fit in `space` units, together with their separators. */
  capacity(space: number): number {
    const { length } = this.separator
    return Math.max(0, Math.floor(((space - length) * this.width) / (this.width + length)))
  }

  /** Counts `count` more characters, and returns their length including separators. */
  advanceBy(count: number): number {
    const { width, column } = this
    if (count > 0) this.column = ((column + count - 1) % width) + 1
    return wrappedSize(column + count, width, this.separator.length) - column
  }
}
