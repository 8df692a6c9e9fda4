import { writeSync } from 'node:fs'
import type { FileProgress } from '../node/files.js'

const QUIET_MS = 1000
const REDRAW_MS = 200

/** One line on standard error, which appears only once the work has proved long. */
export class ProgressLine {
  readonly #startedAt = Date.now()
  #dueAt = this.#startedAt + QUIET_MS
  #isShown = false

  update({ bytesRead, totalBytes }: FileProgress): void {
    const now = Date.now()
    if (now < this.#dueAt) return
    this.#dueAt = now + REDRAW_MS
    this.#isShown = true
    const share = totalBytes ? ` of ${mebibytes(totalBytes)} (${Math.floor((100 * bytesRead) / totalBytes)}%)` : ''
    draw(`${mebibytes(bytesRead)}${share}, ${mebibytes((1000 * bytesRead) / (now - this.#startedAt))}/s`)
  }

  clear(): void {
    if (this.#isShown) draw('')
    this.#isShown = false
  }
}

function mebibytes(count: number): string {
  return `${(count / 2 ** 20).toFixed(1)} MiB`
}

function draw(line: string): void {
  try {
    writeSync(2, `\r${line}\x1b[K`)
  } catch {
    // A terminal that has gone away is no reason to stop the work.
  }
}
