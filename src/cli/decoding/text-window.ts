import { Buffer } from 'node:buffer'
import type { UnitArray } from '../../core/basics/input.js'
import { type Line, LineTracker } from './line-tracker.js'

/** A `Buffer` over the same memory. */
export function bufferOf({ buffer, byteOffset, byteLength }: UnitArray): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength)
}

/**
 * Makes one character of each byte or code unit. Bytes are read as Latin-1, not UTF-8, so that positions do not change.
 */
export function stringOfUnits(units: UnitArray): string {
  return bufferOf(units).toString(units instanceof Uint16Array ? 'utf16le' : 'latin1')
}

/**
 * A sliding window over a long text. It consists of a copy of the text that was kept from earlier input chunks,
 * followed by the current chunk, which is not copied. All positions count from the start of the whole text.
 */
export class TextWindow {
  readonly lines = new LineTracker()
  #start = 0
  #earlierText: UnitArray = new Uint8Array(0)
  #earlierLength = 0
  #chunk: UnitArray = new Uint8Array(0)

  get start(): number {
    return this.#start
  }

  get end(): number {
    return this.#start + this.#earlierLength + this.#chunk.length
  }

  /** The caller must not modify the chunk until it has called `discardBefore`. */
  append(chunk: UnitArray): void {
    this.#chunk = chunk
  }

  /** Views on the part of `from..to` that is inside the window. Either view may be empty. */
  views(from: number, to: number): [earlierText: UnitArray, currentText: UnitArray] {
    const clip = (units: UnitArray, start: number): UnitArray =>
      units.subarray(Math.max(0, from - start), Math.max(0, to - start))
    return [
      clip(this.#earlierText.subarray(0, this.#earlierLength), this.#start),
      clip(this.#chunk, this.#start + this.#earlierLength),
    ]
  }

  /** Like `views`, but it copies the text into one new array. */
  slice(from: number, to: number): UnitArray {
    const [earlierText, currentText] = this.views(from, to)
    const joined = this.#allocate(earlierText.length + currentText.length)
    joined.set(earlierText)
    joined.set(currentText, earlierText.length)
    return joined
  }

  lineAt(position: number): Line | undefined {
    return this.lines.lineAt(position, this.slice(this.#start, position))
  }

  /** Discards the text before `position`, and copies the rest, so that the chunk's memory can be reused. */
  discardBefore(position: number): void {
    for (const view of this.views(this.#start, position)) this.lines.consume(view)
    const [earlierText, currentText] = this.views(position, this.end)
    const length = earlierText.length + currentText.length
    const start = this.end - length
    const mustGrow = length > this.#earlierText.length
    if (mustGrow) this.#earlierText = this.#allocate(2 * length)
    if (mustGrow || start > this.#start) this.#earlierText.set(earlierText)
    this.#earlierText.set(currentText, earlierText.length)
    this.#start = start
    this.#earlierLength = length
    this.#chunk = this.#chunk.subarray(0, 0)
  }

  #allocate(length: number): UnitArray {
    return this.#chunk instanceof Uint16Array ? new Uint16Array(length) : new Uint8Array(length)
  }
}
