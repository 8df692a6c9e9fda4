import type { Driver } from './driver.js'
import { detached, type TextInput, type Units, unitAt } from './input.js'
import type { Cursor } from './kernel.js'
import type { Lines } from './lines.js'

const NOTHING = /* @__PURE__ */ new Uint8Array(0)

/** Fewer units than this are not worth asking a kernel about. */
const SHORTEST_RUN = 8

/**
 * Moves input through a feed, and through its kernel wherever that will take over. Every helper and stream is
 * `load()` for each chunk of input, then `fill()` while `hasMore`.
 */
export class Pump implements Cursor {
  source: TextInput = NOTHING
  at = 0
  end = 0
  target: Units = NOTHING
  written = 0
  limit = 0
  lines: Lines | undefined
  isIrregular = false
  readonly wipes: boolean
  #mustEnd = false
  /** What the feed emitted once the target was full. So a target of any size will do, whatever a step emits. */
  readonly #spill: number[] = []
  #spillAt = 0

  constructor(readonly driver: Driver) {
    this.wipes = driver.config.backFillBuffers
    driver.cursor = this
    driver.out = (unit) => {
      if (this.written < this.limit) this.target[this.written++] = unit
      else this.#spill.push(unit)
    }
  }

  /** Whether the loaded input has more output to give. */
  get hasMore(): boolean {
    return this.at < this.end || this.#mustEnd || this.#spill.length > 0
  }

  load(source: TextInput, isLast: boolean): void {
    this.source = source
    this.at = 0
    this.end = source.length
    this.#mustEnd = isLast
  }

  /** Writes to `target[0..limit)` until that is full or the input is used up, and returns the count. */
  fill(target: Units, limit: number): number {
    const { driver, source, end } = this
    const { kernel } = driver
    const spill = this.#spill
    // A sink may have transferred or shrunk either array since the last call.
    if (source.length < end || target.length < limit) throw detached()
    this.target = target
    this.limit = limit
    this.written = 0
    if (spill.length) this.#drainSpill()

    let mayRun = true
    while (this.at < end && !spill.length) {
      if (kernel && mayRun && end - this.at >= SHORTEST_RUN) {
        const start = this.at
        driver.skipAhead(this, kernel)
        driver.position += this.at - start
        if (this.at > start) driver.lastAt = driver.position - 1
        if (this.at === end) break
      }
      mayRun = driver.step(unitAt(source, this.at++))
    }
    if (this.at === end) {
      if (this.#mustEnd && !spill.length) {
        this.#mustEnd = false
        driver.end(true)
      }
      this.source = NOTHING
      this.at = this.end = 0
    }
    this.target = NOTHING
    return this.written
  }

  /** Readies a pump that has finished its message for another. */
  reset(): void {
    this.isIrregular = false
    this.driver.reset()
  }

  /** Gives up half-way: lets go of the input, and zeroes the output that is still held. */
  abandon(): void {
    this.load(NOTHING, false)
    this.#spill.fill(0).length = this.#spillAt = 0
  }

  #drainSpill(): void {
    const spill = this.#spill
    while (this.written < this.limit && this.#spillAt < spill.length) {
      this.target[this.written++] = spill[this.#spillAt]
      spill[this.#spillAt++] = 0
    }
    if (this.#spillAt === spill.length) spill.length = this.#spillAt = 0
  }
}
