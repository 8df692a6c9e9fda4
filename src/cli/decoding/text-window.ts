import { Buffer } from 'node:buffer'
import type { UnitArray } from '../../core/basics/input.js'
import { type Line, LineTracker } from './line-tracker.js'

/** A `Buffer` over the same memory. */
export function bufferOf({ buffer, byteOffset, byteLength }: UnitArray): Buffer {
  return Buffer.from(buffer, byteOffset, byteLength)
}

/** Makes one character of each unit. Bytes are read as Latin-1, not UTF-8, so that positions do not change. */
export function stringOfUnits(units: UnitArray): string {
  return bufferOf(units).toString(units instanceof Uint16Array ? 'utf16le' : 'latin1')
}

/**
 * A sliding window over a long text. It consists of a copy of the text that was kept from earlier chunks, followed by
 * the current chunk, which is not copied. All positions count from the start of the whole text.
 */
export class TextWindow {
  readonly lines = new LineTracker()
  #start = 0
  #kept: UnitArray = new Uint8Array(0)
  #keptLength = 0
  #chunk: UnitArray = new Uint8Array(0)

  get start(): number {
    return this.#start
  }

  get end(): number {
    return this.#start + this.#keptLength + this.#chunk.length
  }

  /** The caller must not modify the chunk until it has called `discardBefore`. */
  append(chunk: UnitArray): void {
    this.#chunk = chunk
  }

  /** Views on the part of `from..to` that is inside the window. Either view may be empty. */
  views(from: number, to: number): [kept: UnitArray, current: UnitArray] {
    const clip = (units: UnitArray, start: number): UnitArray =>
      units.subarray(Math.max(0, from - start), Math.max(0, to - start))
    return [
      clip(this.#kept.subarray(0, this.#keptLength), this.#start),
      clip(this.#chunk, this.#start + this.#keptLength),
    ]
  }

  /** Like `views`, but it copies the text into one new array. */
  slice(from: number, to: number): UnitArray {
    const [kept, current] = this.views(from, to)
    const joined = this.#allocate(kept.length + current.length)
    joined.set(kept)
    joined.set(current, kept.length)
    return joined
  }

  lineAt(position: number): Line | undefined {
    return this.lines.lineAt(position, this.slice(this.#start, position))
  }

  /** Discards the text before `position`, and copies the rest, so that the chunk's memory can be reused. */
  discardBefore(position: number): void {
    for (const view of this.views(this.#start, position)) this.lines.consume(view)
    const [kept, current] = this.views(position, this.end)
    const length = kept.length + current.length
    const start = this.end - length
    const mustGrow = length > this.#kept.length
    if (mustGrow) this.#kept = this.#allocate(2 * length)
    if (mustGrow || start > this.#start) this.#kept.set(kept)
    this.#kept.set(current, kept.length)
    this.#start = start
    this.#keptLength = length
    this.#chunk = this.#chunk.subarray(0, 0)
  }

  #allocate(length: number): UnitArray {
    return this.#chunk instanceof Uint16Array ? new Uint16Array(length) : new Uint8Array(length)
  }
}
