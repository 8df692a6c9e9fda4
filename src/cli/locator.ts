import { Buffer } from 'node:buffer'
import type { Units } from '../core/input.js'
import { simdModule } from '../kernels/simd/module.js'

interface Line {
  number: number
  start: number
}

/** An error may blame a character some way back, but never further than this many lines that hold text. */
const LINES_KEPT = 300

/** Turns positions into lines and columns, for text that is read once and is too large to keep. */
export class Locator {
  #chunk: Units = new Uint8Array(0)
  #chunkStart = 0
  #firstLine: Line = { number: 1, start: 0 }
  #lastLine: Line = this.#firstLine
  #recent: Line[] = []

  add(chunk: Units): void {
    const start = this.#chunkStart + this.#chunk.length
    this.#chunk = chunk
    this.#chunkStart = start
    this.#firstLine = this.#lastLine
    this.#lastLine = this.#lineAt(chunk.length)

    const lines: Line[] = []
    let { number } = this.#lastLine
    for (let end = chunk.length; end >= 0 && lines.length < LINES_KEPT; number--) {
      const feed = end ? chunk.lastIndexOf(10, end - 1) : -1
      if (hasText(chunk, feed + 1, end)) lines.push(feed < 0 ? this.#firstLine : { number, start: start + feed + 1 })
      end = feed
    }
    this.#recent = [...lines, ...this.#recent].slice(0, LINES_KEPT)
  }

  describe(position: number): string {
    const index = position - this.#chunkStart
    const line = index >= 0 ? this.#lineAt(index) : this.#recent.find(({ start }) => start <= position)
    return line ? `line ${line.number}, column ${position - line.start + 1}` : `character ${position + 1}`
  }

  /** The code point of the UTF-8 sequence that starts at `position`, if one does. */
  codePointAt(position: number): number | undefined {
    const index = position - this.#chunkStart
    if (index < 0 || !(this.#chunk instanceof Uint8Array)) return undefined
    const point = Buffer.from(this.#chunk.subarray(index, index + 4))
      .toString()
      .codePointAt(0)
    return point === 0xfffd ? undefined : point
  }

  #lineAt(index: number): Line {
    const before = this.#chunk.subarray(0, index)
    const count = countLineFeeds(before)
    if (!count) return this.#firstLine
    return { number: this.#firstLine.number + count, start: this.#chunkStart + before.lastIndexOf(10) + 1 }
  }
}

function hasText(chunk: Units, start: number, end: number): boolean {
  for (let i = start; i < end; i++) if (chunk[i] > 32) return true
  return false
}

function countLineFeeds(units: Units): number {
  const module = units.length > 4096 && units instanceof Uint8Array && simdModule()
  let count = 0
  if (!module) for (let i = 0; i < units.length; i++) count += Number(units[i] === 10)
  for (let at = 0; module && at < units.length; at += module.block) {
    const block = units.subarray(at, at + module.block)
    module.input.set(block)
    count += module.countLineFeeds(block.length)
  }
  return count
}
