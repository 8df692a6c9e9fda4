import { type CoreSettings, paddedGroup } from './config.js'
import { type MalformedCode, malformed, showCharacter } from './errors.js'
import { type TextInput, type Units, unitAt } from './input.js'
import type { Cursor, Kernel, WholeKernel } from './kernel.js'
import type { Lines } from './lines.js'

const NOTHING = /* @__PURE__ */ new Uint8Array()

export function discard(): void {}

/**
 * Moves input through a feed, and through its kernel wherever that will take over. Every helper and stream is
 * `load()` for each chunk of input, then `fill()` while `hasMore`. A public feed calls `step()` and `finish()` itself.
 *
 * It is an object of its own, not the feed's base class, so that hot code sees two shapes however many codecs a
 * program uses. That keeps a short call short.
 */
export abstract class Pump implements Cursor {
  source: TextInput = ''
  at = 0
  end = 0
  target: Units = NOTHING
  written = 0
  limit = 0
  lines?: Lines
  isIrregular = false
  declare readonly config: CoreSettings
  declare readonly wipes: boolean
  /** The methods that the author of the feed wrote. */
  onUnit: (unit: number) => void = discard
  onEnd: (isFinal: boolean) => void = discard
  kernel?: Kernel
  wholeKernel?: WholeKernel
  /** Output that came once the target was full. So a target of any size will do, whatever one step emits. */
  readonly spill: number[] = []
  /** Takes what does not go into the target. A public feed has no target, and puts its own output here. */
  out: (unit: number) => void = (unit) => this.spill.push(unit)
  /** How many units came before the current one. */
  position = 0
  /** Where the input starts in the caller's whole text. */
  offset = 0
  /** The unit being consumed, or -1 at the end of a message. */
  protected unit = -1
  /** The position of the last unit that the format was given. */
  protected lastAt = 0
  /** The multiple that text is padded to, and the characters of this message so far, modulo that. */
  declare protected readonly group: number
  protected inGroup = 0
  #mustFinish = false

  constructor(config: CoreSettings) {
    this.config = config
    this.wipes = config.backFillBuffers
    this.group = paddedGroup(config)
  }

  /** Consumes one unit. Returns false if it was passed over, so that the kernel is not yet worth another try. */
  abstract step(unit: number): boolean

  /** Ends the message. After a final one, the pump is as good as new. */
  abstract finish(isFinal: boolean): void

  /** Takes one unit of output from the format. */
  abstract emit(unit: number): void

  /** Whether nothing stands between the input and the format, so that the kernel may take over. */
  protected abstract isPlain(): boolean

  protected hint?(): string | undefined

  /** Whether the loaded input has more output to give. */
  get hasMore(): boolean {
    return this.at < this.end || this.#mustFinish || this.spill.length > 0
  }

  load(source: TextInput, isLast: boolean): void {
    this.source = source
    this.at = 0
    this.end = source.length
    this.#mustFinish = isLast
  }

  /** Writes to `target[0..limit)` until that is full or the input is used up, and returns the count. */
  fill(target: Units, limit: number): number {
    const { source, end, spill } = this
    // A sink may have transferred or shrunk either array since the last call.
    if (source.length < end || target.length < limit) throw new TypeError('A buffer is detached or too short')
    this.target = target
    this.limit = limit
    this.written = 0
    if (spill.length) for (const unit of spill.splice(0, limit)) this.put(unit)

    for (let mayRun = true; this.at < end && !spill.length; ) {
      const start = this.at
      if (mayRun && end - start >= 8 && this.isPlain()) this.kernel?.(this)
      if (this.at > start) {
        this.position += this.at - start
        this.lastAt = this.position - 1
      }
      if (this.at < end) mayRun = this.step(unitAt(source, this.at++))
    }
    if (this.at === end) {
      const mustWait = spill.length > 0
      if (this.#mustFinish && !mustWait) {
        this.finish(true)
        this.position = 0
        this.isIrregular = false
      }
      this.load('', this.#mustFinish && mustWait)
    }
    this.target = NOTHING
    return this.written
  }

  fail(code: MalformedCode, cause?: string, position?: number): never {
    const isCurrent = position === undefined && this.unit >= 0
    const isCharacter = code === 'INVALID_CHARACTER'
    position ??= isCurrent || /LENGTH|PADDING|CHECK/.test(code) ? this.position : this.lastAt
    cause ??= code.toLowerCase().replace('_', ' ') + (isCurrent && isCharacter ? ` ${showCharacter(this.unit)}` : '')
    throw malformed(this.config.format.name, code, this.offset + position, cause, isCharacter && this.hint?.())
  }

  protected put(unit: number): void {
    if (this.written < this.limit) this.target[this.written++] = unit
    else this.out(unit)
  }
}
