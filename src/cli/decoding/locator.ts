import { LINE_FEED, SPACE } from '../../core/basics/characters.js'
import type { UnitArray } from '../../core/basics/input.js'
import { simdModule } from '../../kernels/simd/module.js'

interface Line {
  number: number
  start: number
}

/** An error may blame a character some way back, but never further than this many lines that hold text. */
const LINES_KEPT = 16
const SHORTEST_FOR_SIMD = 4096

/** Turns positions into lines and columns, for text that is read once and is too large to keep. */
export class Locator {
  /** How much text has been passed. */
  #position = 0
  /** The line that this position is in. */
  #line: Line = { number: 1, start: 0 }
  /** The last lines before it that hold text, the latest first. */
  #recent: Line[] = []

  /** Leaves a byte order mark out of the columns of the first line. */
  skipMark(length: number): void {
    this.#line = { number: 1, start: length }
  }

  /** Notes the next piece of text, which will not be seen again. */
  pass(text: UnitArray): void {
    const last = this.#lineBehind(text)
    const lines: Line[] = []
    for (let end = text.length, { number } = last; end > 0 && lines.length < LINES_KEPT; number--) {
      const feed = number === this.#line.number ? -1 : text.lastIndexOf(LINE_FEED, end - 1)
      const line = feed < 0 ? this.#line : { number, start: this.#position + feed + 1 }
      if (hasText(text, feed + 1, end) && line.start !== this.#recent[0]?.start) lines.push(line)
      end = feed
    }
    this.#recent = [...lines, ...this.#recent].slice(0, LINES_KEPT)
    this.#line = last
    this.#position += text.length
  }

  /** @param before The text from what has been passed up to `position`. */
  describe(position: number, before: UnitArray): string {
    const line =
      position >= this.#position
        ? this.#lineBehind(before)
        : [this.#line, ...this.#recent].find(({ start }) => start <= position)
    return line ? `line ${line.number}, column ${position - line.start + 1}` : `character ${position + 1}`
  }

  /** @param before The text from what has been passed up to a character. */
  lineNumberBehind(before: UnitArray): number {
    return this.#lineBehind(before).number
  }

  #lineBehind(text: UnitArray): Line {
    const count = countLineFeeds(text)
    if (count === 0) return this.#line
    return { number: this.#line.number + count, start: this.#position + text.lastIndexOf(LINE_FEED) + 1 }
  }
}

function hasText(text: UnitArray, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (text[i] > SPACE) return true
  return false
}

function countLineFeeds(units: UnitArray): number {
  const module = units.length > SHORTEST_FOR_SIMD && units instanceof Uint8Array ? simdModule() : null
  let count = 0
  if (module) {
    for (let at = 0; at < units.length; at += module.block) {
      const block = units.subarray(at, at + module.block)
      module.input.set(block)
      count += module.countLineFeeds(block.length)
    }
  } else {
    for (let i = 0; i < units.length; i++) if (units[i] === LINE_FEED) count++
  }
  return count
}
