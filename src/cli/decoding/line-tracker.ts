import { LINE_FEED, SPACE } from '../../core/basics/characters.js'
import type { UnitArray } from '../../core/basics/input.js'
import { simdModule } from '../../kernels/simd/module.js'

export interface Line {
  /** The first line is number 1. */
  number: number
  /** The position of its first character. */
  start: number
}

/** An error may point at an earlier character, but never one that is more than this many non-blank lines back. */
const MAX_RECENT_LINES = 16
/** Shorter text is counted in a loop, so that a small input does not have to load the SIMD module. */
const MIN_SIMD_LENGTH = 4096

/** Finds the line of a position, in text that is read once and is too large to keep in memory. */
export class LineTracker {
  /** The length of the text that has been consumed. */
  #position = 0
  /** The line that contains `#position`. */
  #line: Line = { number: 1, start: 0 }
  /** The most recent non-blank lines, newest first. */
  #recentLines: Line[] = []

  /** Excludes a byte order mark from the columns of the first line. */
  skipByteOrderMark(length: number): void {
    this.#line = { number: 1, start: length }
  }

  /** Records the lines of the next part of the input, which is about to be discarded. */
  consume(text: UnitArray): void {
    const last = this.#lineAtEndOf(text)
    const lines: Line[] = []
    for (let end = text.length, { number } = last; end > 0 && lines.length < MAX_RECENT_LINES; number--) {
      const lineFeed = number === this.#line.number ? -1 : text.lastIndexOf(LINE_FEED, end - 1)
      const line = lineFeed < 0 ? this.#line : { number, start: this.#position + lineFeed + 1 }
      if (!isBlank(text, lineFeed + 1, end) && line.start !== this.#recentLines[0]?.start) lines.push(line)
      end = lineFeed
    }
    this.#recentLines = [...lines, ...this.#recentLines].slice(0, MAX_RECENT_LINES)
    this.#line = last
    this.#position += text.length
  }

  /**
   * The line that contains `position`, or `undefined` if it is too far back.
   *
   * @param unconsumed The text before `position` that has not been consumed yet.
   */
  lineAt(position: number, unconsumed: UnitArray): Line | undefined {
    if (position >= this.#position) return this.#lineAtEndOf(unconsumed)
    return [this.#line, ...this.#recentLines].find(({ start }) => start <= position)
  }

  #lineAtEndOf(text: UnitArray): Line {
    const count = countLineFeeds(text)
    if (count === 0) return this.#line
    return { number: this.#line.number + count, start: this.#position + text.lastIndexOf(LINE_FEED) + 1 }
  }
}

function isBlank(text: UnitArray, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (text[i] > SPACE) return false
  return true
}

function countLineFeeds(units: UnitArray): number {
  const module = units.length >= MIN_SIMD_LENGTH && units instanceof Uint8Array ? simdModule() : null
  let count = 0
  if (module) {
    for (let start = 0; start < units.length; start += module.block) {
      const block = units.subarray(start, start + module.block)
      module.input.set(block)
      count += module.countLineFeeds(block.length)
    }
  } else {
    for (let i = 0; i < units.length; i++) if (units[i] === LINE_FEED) count++
  }
  return count
}
