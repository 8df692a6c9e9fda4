import { NO_BYTES, type TextInput, type Units } from '../basics/input.js'
import { EncodingException, type MalformedCode, malformed } from '../errors.js'
import type { Settings } from '../options.js'
import type { Cursor } from './kernel.js'
import type { Lines } from './lines.js'
import type { OnRun } from './on-run.js'
import { UnitQueue } from './queue.js'
import type { Watch } from './watcher.js'

/** In place of a unit: the message is over. */
export const AT_END = -1

/** Fewer units than this are not worth a call of the kernel. */
const SHORTEST_FOR_KERNEL = 8

/** What each error says unless the feed says more, and whether it blames the end or the last unit of a message. */
const DEFAULTS: Record<MalformedCode, [cause: string, blamesEnd: boolean]> = {
  INVALID_CHARACTER: ['invalid character', false],
  INVALID_PADDING: ['padding is missing', true],
  INVALID_LENGTH: ['the text is cut short', true],
  TRAILING_BITS: ['non-zero trailing bits', false],
  INVALID_VALUE: ['a group spells too large a number', false],
  INVALID_CHECK: ['wrong check character', true],
}

export function discard(): void {}

/** The format: all that a pump knows of its feed. Each direction calls one of the first two. */
export interface Rules {
  onByte(byte: number): void
  onChar(code: number): void
  onEnd(isFinal: boolean): void
  readonly onRun?: OnRun
  close(): void
}

/** What a built-in feed adds to its rules. */
export interface Extras<Source extends TextInput = TextInput> {
  /** Calls `onByte` or `onChar` from a place that meets only this class of feed, so that the engine can inline it. */
  readonly onUnit?: (unit: number) => void
  /** Asked at any point, so it has to wait until its feed is between groups. */
  kernel?(cursor: Cursor<Source>): void
  /** In place of the one watcher that every decoder has. The first sees the text first. */
  readonly watchers?: Watch[]
  /** Wipes what the feed holds, when the work is given up. */
  readonly onAbandon?: () => void
}

/** What a caller may ask for when it opens a pump. */
export interface Needs<Output = never> {
  /** Where the text starts in the caller's whole input. */
  readonly offset?: number
  /** How much of the text other pumps take, in front of this one's share. */
  readonly position?: number
  /** The caller asks only whether the input is good, and needs no real error. */
  readonly isQuiet?: boolean
  readonly runLength?: number
  /** Takes the output of a public feed, which has no target. */
  readonly out?: (unit: Output) => void
  /** Gives the watchers to use, from those that the format has. */
  readonly watchers?: (own: Watch[]) => Watch[]
  /** Gives the `onRun` to use in place of the author's, for `verifyCodec`. */
  readonly wrapRun?: (onRun: OnRun) => OnRun | undefined
}

/**
 * Moves input through a feed, and through its kernel wherever that will take over. The driver calls `load()` for each
 * chunk of input, then `fill()` while `hasMore`. A public feed calls `consume()` and `finish()` itself.
 *
 * It is an object of its own, not the feed's base class, so that hot code sees two shapes however many codecs a
 * program uses.
 */
export abstract class Pump<Source extends TextInput = TextInput, Output = never> {
  readonly config: Settings
  isClosed = false
  /** The bytes in a unit of output. */
  abstract readonly unitSize: number
  protected readonly rules: Rules
  protected abstract readonly onUnit: (unit: number) => void
  protected readonly cursor: Cursor<Source>
  /** Output that waits for the next `fill()`. So a target of any size will do, whatever one step emits. */
  protected readonly spill = new UnitQueue()
  protected kernel: Extras<Source>['kernel']
  /** Takes the output in place of the spill. */
  protected out: ((unit: Output) => void) | undefined
  /** Whether no input follows the source. */
  protected isLast = false
  /** The unit being consumed. */
  protected unit = AT_END
  /** How many units came before it. */
  protected count = 0
  /** The position of the last unit that the format was given, or -1. */
  protected lastAt = -1
  /** The characters of this message so far, for its padding. Whole groups may be left out. */
  protected characters = 0
  readonly #extras: Extras<Source>
  readonly #noSource: Source
  #offset = 0
  #isQuiet = false

  constructor(config: Settings, rules: Rules, extras: Extras<Source>, noSource: Source, lines?: Lines) {
    this.config = config
    this.rules = rules
    this.#extras = extras
    this.#noSource = noSource
    this.cursor = {
      source: noSource,
      at: 0,
      end: 0,
      target: NO_BYTES,
      written: 0,
      limit: 0,
      lines,
      wipes: config.backFillBuffers,
      wasRefusedNatively: false,
      runLength: Number.POSITIVE_INFINITY,
    }
  }

  /** Takes one unit of output from the format. */
  abstract readonly emit: (unit: number) => void

  /** Checks the unit that a public feed was given, and takes it. An error closes the feed. */
  abstract readonly consume: (unit: unknown) => void

  protected abstract step(unit: number): void

  /** Ends the message. After a final one, the pump is as good as new. */
  abstract finish(isFinal: boolean): void

  /** Gives the feed at least one unit, and no more once the target is full or the kernel should have its turn. */
  protected abstract runFeed(): void

  protected abstract kernelOf(onRun: OnRun): Extras<Source>['kernel']

  /** How far into the source a kernel may go. */
  protected plainEnd(): number {
    return this.cursor.end
  }

  protected hint?(): string | undefined

  get position(): number {
    return this.count
  }

  /** How far the last `fill()` has come, even if it threw. */
  get written(): number {
    return this.cursor.written
  }

  /** Whether the loaded input has more output to give. */
  get hasMore(): boolean {
    return this.cursor.at < this.cursor.end || this.isLast || this.spill.length > 0
  }

  /** Whether the meaning of what comes next depends on what has come, beside the digits of a group. */
  get isWaiting(): boolean {
    return false
  }

  /** Readies a pump that is as good as new for one caller. */
  open({ offset = 0, position = 0, isQuiet = false, runLength, out, wrapRun }: Needs<Output>): this {
    this.#offset = offset
    this.#isQuiet = isQuiet
    this.count = position
    this.lastAt = -1
    this.out = out
    this.cursor.runLength = runLength ?? Number.POSITIVE_INFINITY
    this.cursor.wasRefusedNatively = false
    this.kernel = this.#extras.kernel ?? this.#authorsKernel(wrapRun)
    return this
  }

  checkOpen(): void {
    if (this.isClosed) throw new EncodingException('CLOSED', `${this.config.format.name}: the feed is closed`)
  }

  load(source: Source, isLast: boolean): void {
    const { cursor } = this
    cursor.source = source
    cursor.at = 0
    cursor.end = source.length
    this.isLast = isLast
  }

  /** Writes to `target[0..limit)` until that is full or the input is used up, and returns the count. */
  fill(target: Units, limit: number): number {
    const { cursor, spill, kernel } = this
    const { end } = cursor
    cursor.written = 0
    // A sink may have transferred or shrunk either array since the last call.
    if (cursor.source.length < end || target.length < limit) throw new TypeError('A buffer is detached or too short')
    cursor.target = target
    cursor.limit = limit
    while (spill.length > 0 && cursor.written < limit) target[cursor.written++] = spill.shift()

    while (cursor.at < end && spill.length === 0) {
      if (kernel && end - cursor.at >= SHORTEST_FOR_KERNEL) this.#runKernel()
      this.runFeed()
    }
    if (cursor.at === end) this.load(this.#noSource, this.isLast)
    if (this.isLast && spill.length === 0) {
      this.finish(true)
      this.isLast = false
    }
    cursor.target = NO_BYTES
    return cursor.written
  }

  /** Lets go of the output of a public feed, and zeroes what the feed still holds. */
  close(): void {
    this.isClosed = true
    this.out = discard
    this.#extras.onAbandon?.()
  }

  /** Gives up half-way: lets go of the input too, and of what waits to be put out. */
  abandon(): void {
    this.load(this.#noSource, false)
    this.spill.clear()
    this.close()
  }

  fail(code: MalformedCode, cause?: string, position?: number, hint?: string): never {
    const [usualCause, blamesEnd] = DEFAULTS[code] ?? [code, true]
    const blamesUnit = position === undefined && this.unit !== AT_END
    const blamed = this.#offset + (position ?? (blamesUnit || blamesEnd ? this.count : Math.max(0, this.lastAt)))
    // Its stack is most of the cost of an error.
    if (this.#isQuiet) throw { name: 'MalformedEncodingException', code, position: blamed }
    const isCharacter = code === 'INVALID_CHARACTER'
    const error = malformed({
      subject: this.config.format.name,
      code,
      position: blamed,
      cause: cause ?? usualCause,
      character: isCharacter && blamesUnit && cause === undefined ? this.unit : undefined,
      hint: hint ?? (isCharacter ? this.hint?.() : undefined),
    })
    // Engines keep ten frames, and those of the feed would push the caller's out.
    const stepwise = this.unit === AT_END ? this.finish : this.consume
    Error.captureStackTrace?.(error, this.cursor.target === NO_BYTES ? stepwise : this.fill)
    throw error
  }

  /** How many more characters would fill the last group. */
  protected missing(): number {
    const padTo = this.config.format.padTo || 1
    return (padTo - (this.characters % padTo)) % padTo
  }

  #authorsKernel(wrapRun: Needs['wrapRun']): Extras<Source>['kernel'] {
    const own = this.rules.onRun?.bind(this.rules)
    const onRun = own && wrapRun ? wrapRun(own) : own
    return onRun && this.config.format.isAscii !== false ? this.kernelOf(onRun) : undefined
  }

  #runKernel(): void {
    const { cursor } = this
    const { at, end } = cursor
    cursor.end = this.plainEnd()
    if (cursor.end > at) this.kernel?.(cursor)
    cursor.end = end
    if (cursor.at === at) return
    this.count += cursor.at - at
    this.lastAt = this.count - 1
  }
}
