import type { TextInput, Units } from '../basics/input.js'
import { type MalformedCode, malformed } from '../errors.js'
import type { Settings } from '../options.js'
import type { Cursor } from './kernel.js'
import type { Lines } from './lines.js'
import { UnitQueue } from './queue.js'

export const NO_BYTES = /* @__PURE__ */ new Uint8Array(0)

/** In `Pump.unit`: the message is over. */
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

/** The methods that the author of a feed wrote. It has one of the first two. */
export interface FeedMethods {
  onByte(byte: number): void
  onChar(code: number): void
  onEnd(isFinal: boolean): void
}

const NO_FEED: FeedMethods = { onByte: discard, onChar: discard, onEnd: discard }

/**
 * Moves input through a feed, and through its kernel wherever that will take over. Every helper and stream is
 * `load()` for each chunk of input, then `fill()` while `hasMore`. A public feed calls `step()` and `finish()` itself.
 *
 * It is an object of its own, not the feed's base class, so that hot code sees two shapes however many codecs a
 * program uses. That keeps a short call short.
 */
export abstract class Pump<Source extends TextInput = TextInput> implements Cursor<Source> {
  abstract source: Source
  at = 0
  end = 0
  target: Units = NO_BYTES
  written = 0
  limit = 0
  lines: Lines | undefined
  readonly wipes: boolean
  wasRefusedNatively = false
  runLength = Number.POSITIVE_INFINITY

  readonly config: Settings
  /** Whether the output needs a `Uint16Array`. */
  hasWideOutput = false
  feed = NO_FEED
  /** Asked at any point, so it has to wait until its feed is between groups. */
  kernel?(cursor: Cursor<Source>): void
  /** Lets a feed wipe what it holds, when the work is given up. */
  onAbandon: () => void = discard
  /** Takes the output for which the target has no room. A public feed has no target, and puts its own function here. */
  out = (unit: number): void => this.spill.push(unit)
  /** Output that waits for the next `fill()`. So a target of any size will do, whatever one step emits. */
  protected readonly spill = new UnitQueue()

  /** Whether the caller asks only if the input is good, and needs no real error. */
  isQuiet = false
  /** Whether no input follows `source`. */
  isLast = false
  /** Where the input starts in the caller's whole text. */
  offset = 0
  /** How many units came before the current one. */
  position = 0
  /** The unit being consumed. */
  unit = AT_END
  /** The position of the last unit that the format was given. */
  protected lastAt = 0
  /** The characters of this message so far, modulo `format.padTo`. */
  protected inGroup = 0
  protected readonly padTo: number

  constructor(config: Settings) {
    this.config = config
    this.wipes = config.backFillBuffers
    this.padTo = config.format.padTo || 1
    // Pumps with and without a kernel should have one shape.
    this.kernel = undefined
  }

  /** Consumes one unit. Returns false if it was passed over, so that the kernel is not yet worth another try. */
  abstract step(unit: number): boolean

  /** Ends the message. After a final one, the pump is as good as new. */
  abstract finish(isFinal: boolean): void

  /** Takes one unit of output from the format. */
  abstract readonly emit: (unit: number) => void

  /** Gives the feed at least one unit, and no more once the target is full or the kernel should have its turn. */
  protected abstract runFeed(): void

  /** Lets go of the source. */
  protected abstract unload(): void

  /** How far into the source the kernel may go. */
  protected kernelEnd(): number {
    return this.end
  }

  protected hint?(): string | undefined

  /** Whether the loaded input has more output to give. */
  get hasMore(): boolean {
    return this.at < this.end || this.isLast || this.spill.length > 0
  }

  /** Whether the meaning of what comes next depends on padding or framing that has come. */
  get isWaiting(): boolean {
    return false
  }

  load(source: Source, isLast: boolean): void {
    this.source = source
    this.at = 0
    this.end = source.length
    this.isLast = isLast
  }

  /** Writes to `target[0..limit)` until that is full or the input is used up, and returns the count. */
  fill(target: Units, limit: number): number {
    const { end, spill } = this
    // A sink may have transferred or shrunk either array since the last call.
    if (this.source.length < end || target.length < limit) throw new TypeError('A buffer is detached or too short')
    this.target = target
    this.limit = limit
    this.written = 0
    while (spill.length > 0 && this.written < limit) this.put(spill.shift())

    while (this.at < end && spill.length === 0) {
      if (this.kernel && end - this.at >= SHORTEST_FOR_KERNEL) this.#runKernel()
      this.runFeed()
    }
    if (this.at === end) this.unload()
    if (this.isLast && spill.length === 0) {
      this.finish(true)
      this.position = 0
      this.runLength = Number.POSITIVE_INFINITY
      this.isLast = this.wasRefusedNatively = false
    }
    this.target = NO_BYTES
    return this.written
  }

  #runKernel(): void {
    const { at, end } = this
    this.end = this.kernelEnd()
    if (this.end > at) this.kernel?.(this)
    this.end = end
    if (this.at === at) return
    this.position += this.at - at
    this.lastAt = this.position - 1
  }

  /** Gives up half-way: lets go of the input, and zeroes what is still held. */
  abandon(): void {
    this.unload()
    this.isLast = false
    this.spill.clear()
    this.onAbandon()
  }

  /** Notes characters that went past the feed, if their count need not be a multiple of `padTo`. */
  countCharacters(count: number): void {
    this.inGroup = (this.inGroup + count) % this.padTo
  }

  put(unit: number): void {
    if (this.written < this.limit) this.target[this.written++] = unit
    else this.out(unit)
  }

  fail(code: MalformedCode, cause?: string, position?: number, hint?: string): never {
    const [usualCause, blamesEnd] = DEFAULTS[code] ?? [code, true]
    const blamesUnit = position === undefined && this.unit !== AT_END
    const blamed = this.offset + (position ?? (blamesUnit || blamesEnd ? this.position : this.lastAt))
    // Its stack is most of the cost of an error.
    if (this.isQuiet) throw { name: 'MalformedEncodingException', code, position: blamed }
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
    const stepwise = this.unit === AT_END ? this.finish : this.step
    Error.captureStackTrace?.(error, this.target === NO_BYTES ? stepwise : this.fill)
    throw error
  }
}
