import { fstatSync, writeSync } from 'node:fs'
import { loadTty } from '../node/builtins.js'
import type { FileProgress } from '../node/files.js'
import { STANDARD_ERROR, STANDARD_INPUT, STANDARD_OUTPUT } from './report.js'

const QUIET_MS = 1000
const REDRAW_MS = 200
const MS_IN_A_SECOND = 1000
const MEBIBYTE = 1 << 20
const ERASE_REST_OF_LINE = '\x1b[K'

/** A line for standard error if that is a terminal, unless it would get in the way of typing or of the output. */
export async function progressLine(usesStdin: boolean, usesStdout: boolean): Promise<ProgressLine | undefined> {
  // Loading the module takes several milliseconds, and a pipe or a file is no terminal.
  if (!fstatSync(STANDARD_ERROR).isCharacterDevice()) return undefined
  const { isatty } = await loadTty()
  const isInTheWay = (usesStdin && isatty(STANDARD_INPUT)) || (usesStdout && isatty(STANDARD_OUTPUT))
  return isatty(STANDARD_ERROR) && !isInTheWay ? new ProgressLine() : undefined
}

/** It appears only once the work has proved long. */
class ProgressLine {
  readonly #startedAt = Date.now()
  #dueAt = this.#startedAt + QUIET_MS
  #isShown = false

  update({ bytesRead, totalBytes }: FileProgress): void {
    const now = Date.now()
    if (now < this.#dueAt) return
    this.#dueAt = now + REDRAW_MS
    this.#isShown = true
    const share = totalBytes ? ` of ${mebibytes(totalBytes)} (${Math.floor((100 * bytesRead) / totalBytes)}%)` : ''
    draw(`${mebibytes(bytesRead)}${share}, ${mebibytes((MS_IN_A_SECOND * bytesRead) / (now - this.#startedAt))}/s`)
  }

  clear(): void {
    if (this.#isShown) draw('')
    this.#isShown = false
  }
}

function mebibytes(count: number): string {
  return `${(count / MEBIBYTE).toFixed(1)} MiB`
}

function draw(line: string): void {
  try {
    writeSync(STANDARD_ERROR, `\r${line}${ERASE_REST_OF_LINE}`)
  } catch {
    // A terminal that has gone away is no reason to stop the work.
  }
}
