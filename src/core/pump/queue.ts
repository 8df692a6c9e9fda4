import type { CodeUnits } from '../basics/input.js'

/**
 * A first-in, first-out queue of units (bytes or UTF-16 code units). It wipes its memory whenever it grows or becomes
 * empty.
 */
export class UnitQueue {
  length = 0
  #units: CodeUnits | undefined
  #start = 0

  push(unit: number): void {
    const end = this.#start + this.length++
    if (!this.#units || end === this.#units.length) {
      const larger = new Uint16Array(2 * end + 16)
      larger.set(this.#units ?? [])
      this.#units?.fill(0)
      this.#units = larger
    }
    this.#units[end] = unit
  }

  /** Removes and returns the first unit. */
  shift(): number {
    const unit = this.#units?.[this.#start++] ?? 0
    if (--this.length === 0) this.clear()
    return unit
  }

  clear(): void {
    this.#units?.fill(0, 0, this.#start + this.length)
    this.#start = this.length = 0
  }
}
