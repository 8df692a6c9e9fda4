import type { Config } from './config.js'
import { type MalformedCode, malformed, showCharacter } from './errors.js'
import type { Cursor, Kernel, StringKernel } from './kernel.js'

/** The methods that the author of a feed wrote. */
export interface Rules {
  unit(unit: number): void
  end(isFinal: boolean): void
}

const CAUSES: Record<MalformedCode, string> = {
  INVALID_CHARACTER: 'invalid character',
  INVALID_PADDING: 'invalid padding',
  INVALID_LENGTH: 'impossible length',
  TRAILING_BITS: 'non-canonical group',
  INVALID_VALUE: 'group out of range',
  INVALID_CHECK: 'missing or wrong check character',
}

export function discard(): void {}

/**
 * The part of a feed that all formats share. It is an object of its own, not the feed's base class, so that the pump
 * sees two shapes however many codecs a program uses. That keeps a short call short.
 */
export abstract class Driver {
  out: (unit: number) => void = discard
  kernel: Kernel | undefined
  stringKernel: StringKernel | undefined
  /** The pump, if one is driving. */
  cursor: Cursor | undefined
  /** How many units came before the current one. */
  position = 0
  /** Where the input starts in the caller's whole text. */
  offset = 0
  /** The unit being consumed, or -1 at the end of a message. */
  unit = -1
  /** The position of the last unit that the format was given. */
  lastAt = 0
  /** The characters in this message so far, modulo the padded group. */
  inGroup = 0

  constructor(
    readonly config: Config<object>,
    readonly rules: Rules,
  ) {}

  /** Consumes one unit. Returns false if it was passed over, so that a kernel is not yet worth another try. */
  abstract step(unit: number): boolean

  /** Ends the message. */
  abstract end(isFinal: boolean): void

  /** Takes one unit of output from the format. */
  abstract emit(unit: number): void

  /** Lets the kernel take what it can. */
  abstract skipAhead(cursor: Cursor, kernel: Kernel): void

  /** Makes a driver that has ended its message as good as new. */
  reset(): void {
    this.position = 0
  }

  hint(): string | undefined {
    return undefined
  }

  fail(code: MalformedCode, cause?: string, position?: number): never {
    const isCurrent = position === undefined && this.unit >= 0
    const blamesLast = code === 'TRAILING_BITS' || code === 'INVALID_VALUE' || code === 'INVALID_CHARACTER'
    const shown = isCurrent && code === 'INVALID_CHARACTER' ? ` ${showCharacter(this.unit)}` : ''
    const at = position ?? (blamesLast && !isCurrent ? this.lastAt : this.position)
    throw malformed(this.config.format.name, code, this.offset + at, cause ?? CAUSES[code] + shown, this.hint())
  }

  protected badOutput(expected: string): TypeError {
    return new TypeError(`${this.config.format.name}: its feed must emit ${expected}`)
  }
}
