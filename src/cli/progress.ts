import { fstatSync, writeSync } from 'node:fs'
import { loadTty } from '../node/builtins.js'
import type { FileProgress } from '../node/files.js'
import { STANDARD_ERROR, STANDARD_INPUT, STANDARD_OUTPUT } from './report.js'

/** A conversion that finishes sooner shows no progress. */
const INITIAL_DELAY_MS = 1000
const REDRAW_INTERVAL_MS = 200
const MS_PER_SECOND = 1000
const MEBIBYTE = 1 << 20
const ERASE_REST_OF_LINE = '\x1b[K'

/** Progress is shown only if standard error is a terminal, and neither the input nor the output is one. */
export async function createProgressLine(usesStdin: boolean, usesStdout: boolean): Promise<ProgressLine | undefined> {
  // Loading node:tty takes several milliseconds, so rule out pipes and files first.
  if (!fstatSync(STANDARD_ERROR).isCharacterDevice()) return undefined
  const { isatty } = await loadTty()
  const dataUsesTerminal = (usesStdin && isatty(STANDARD_INPUT)) || (usesStdout && isatty(STANDARD_OUTPUT))
  return isatty(STANDARD_ERROR) && !dataUsesTerminal ? new ProgressLine() : undefined
}

/** A status line on standard error, which is redrawn in place. */
class ProgressLine {
  readonly #startTime = Date.now()
  #nextDrawTime = this.#startTime + INITIAL_DELAY_MS
  #isShown = false

  update({ bytesRead, totalBytes }: FileProgress): void {
    const now = Date.now()
    if (now < this.#nextDrawTime) return
    this.#nextDrawTime = now + REDRAW_INTERVAL_MS
    this.#isShown = true
    const ofTotal = totalBytes
      ? ` of ${formatMebibytes(totalBytes)} (${Math.floor((100 * bytesRead) / totalBytes)}%)`
      : ''
    draw(
      `${formatMebibytes(bytesRead)}${ofTotal}, ${formatMebibytes((MS_PER_SECOND * bytesRead) / (now - this.#startTime))}/s`,
    )
  }

  clear(): void {
    if (this.#isShown) draw('')
    this.#isShown = false
  }
}

function formatMebibytes(count: number): string {
  return `${(count / MEBIBYTE).toFixed(1)} MiB`
}

function draw(line: string): void {
  try {
    writeSync(STANDARD_ERROR, `\r${line}${ERASE_REST_OF_LINE}`)
  } catch {
    // The conversion continues even if the terminal has been closed.
  }
}
