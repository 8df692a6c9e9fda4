import { Buffer } from 'node:buffer'
import type { UnitArray } from '../../core/basics/input.js'
import { Locator } from './locator.js'

/** One character for each unit, whatever the prose around a block holds, so that positions stay true. */
export function stringOfUnits({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: UnitArray): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString(BYTES_PER_ELEMENT === 1 ? 'latin1' : 'utf16le')
}

function newUnits(like: UnitArray, length: number): UnitArray {
  return like instanceof Uint16Array ? new Uint16Array(length) : new Uint8Array(length)
}

/**
 * The part of a long text that is still needed: the current chunk in place, behind a copy of what is kept of others. Of the
 * text that it has let go of, it knows the lines.
 */
export class TextWindow {
  readonly #locator = new Locator()
  #start = 0
  #kept: UnitArray = new Uint8Array(0)
  #keptLength = 0
  #chunk: UnitArray = new Uint8Array(0)

  /** The position of its first unit. */
  get start(): number {
    return this.#start
  }

  get end(): number {
    return this.#start + this.#keptLength + this.#chunk.length
  }

  /** The chunk has to stay as it is until `keepFrom`. */
  add(chunk: UnitArray): void {
    this.#chunk = chunk
  }

  /** As much of `from..to` as it has, without a copy. Either piece may be empty. */
  pieces(from: number, to: number): [kept: UnitArray, fresh: UnitArray] {
    const cut = (units: UnitArray, start: number): UnitArray =>
      units.subarray(Math.max(0, from - start), Math.max(0, to - start))
    return [
      cut(this.#kept.subarray(0, this.#keptLength), this.#start),
      cut(this.#chunk, this.#start + this.#keptLength),
    ]
  }

  /** The same in one new array. */
  slice(from: number, to: number): UnitArray {
    const [kept, fresh] = this.pieces(from, to)
    const joined = newUnits(this.#chunk, kept.length + fresh.length)
    joined.set(kept)
    joined.set(fresh, kept.length)
    return joined
  }

  /** Leaves a byte order mark out of the columns of the first line. */
  skipMark(length: number): void {
    this.#locator.skipMark(length)
  }

  /** Such as `line 2, column 3`. */
  placeOf(position: number): string {
    return this.#locator.describe(position, this.slice(this.#start, position))
  }

  lineNumberAt(position: number): number {
    return this.#locator.lineNumberBehind(this.slice(this.#start, position))
  }

  /** Lets go of the chunk, and of all before `position`. */
  keepFrom(position: number): void {
    for (const piece of this.pieces(this.#start, position)) this.#locator.pass(piece)
    const [kept, fresh] = this.pieces(position, this.end)
    const length = kept.length + fresh.length
    const start = this.end - length
    const mustGrow = length > this.#kept.length
    if (mustGrow) this.#kept = newUnits(this.#chunk, 2 * length)
    if (mustGrow || start > this.#start) this.#kept.set(kept)
    this.#kept.set(fresh, kept.length)
    this.#start = start
    this.#keptLength = length
    this.#chunk = this.#chunk.subarray(0, 0)
  }
}
