// For the formats that write each byte alone: Base2, Base8, Base10 and Base16.
import { isLineEnd, SPACE, TAB } from '../../core/basics/characters.js'
import type { Format, Settings } from '../../core/options.js'
import { kindsOf, SKIPPED } from '../../core/pump/kinds.js'
import { digitOf, type Scheme, SKIP, SKIP_BETWEEN_GROUPS } from '../../core/pump/scheme.js'
import { type Reader, WATCHING, type Watch, type Watched, Watcher } from '../../core/pump/watcher.js'

/** The option of the formats that write each byte alone. */
export interface SeparatorOptions {
  /**
   * Whether a skipped character inside a byte is an error, as in `0:1b:2`, whose digits would be paired up wrongly. Line
   * ends may still stand anywhere. Off by default, unless there is a `prefix`.
   */
  checkSeparators?: boolean
}

export function withSeparatorOption<Options extends object>(
  format: Format<Options>,
): Format<Options & SeparatorOptions> {
  const defaults = Object.assign({ checkSeparators: false }, format.defaults)
  return { ...format, defaults, strict: Object.freeze(Object.assign({ checkSeparators: true }, format.strict)) }
}

type Config = Settings & SeparatorOptions

function mayStandInByte(config: Config, digitsInByte: number, code: number): boolean {
  const wrapsInsideBytes = config.lineBreakInterval % digitsInByte !== 0
  const isOwnSeparator = wrapsInsideBytes && config.lineSeparator.includes(String.fromCharCode(code))
  return !config.checkSeparators || isLineEnd(code) || isOwnSeparator
}

/** What a kernel does with each skipped character. */
export function skipValues(config: Config, digitsInByte: number): (code: number) => number {
  return (code) => (mayStandInByte(config, digitsInByte, code) ? SKIP : SKIP_BETWEEN_GROUPS)
}

export function watchSeparators(config: Config, scheme: Scheme): Watch[] {
  return config.checkSeparators ? [(next, pump) => new SeparatorWatcher(next, pump, scheme)] : []
}

class SeparatorWatcher extends Watcher {
  readonly #scheme: Scheme
  readonly #kinds: Uint8Array
  /** How many digits of this byte have come. A kernel takes only whole bytes. */
  #digitCount = 0
  // The gap since the last digit is judged at the next one, since blanks are forgiven if a line end follows them.
  #strayAt: number | undefined
  #blanksAt: number | undefined
  #isAfterLineEnd = false

  constructor(next: Reader, pump: Watched, scheme: Scheme) {
    super(next, pump)
    this.#scheme = scheme
    this.#kinds = kindsOf(pump.config)
  }

  override get attention(): number {
    return Math.max(WATCHING, this.next.attention)
  }

  override see(code: number, position: number): void {
    if (digitOf(this.#scheme.values, code) >= 0) this.#seeDigit()
    else if (this.#digitCount > 0 && this.#kinds[code] === SKIPPED) this.#seeGap(code, position)
    this.next.see(code, position)
  }

  override end(isFinal: boolean, position: number): void {
    this.#digitCount = 0
    this.#closeGap()
    this.next.end(isFinal, position)
  }

  #seeDigit(): void {
    const { groupChars } = this.#scheme
    const strayAt = this.#strayAt ?? this.#blanksAt
    if (strayAt !== undefined) {
      this.pump.fail('INVALID_CHARACTER', 'a separator inside a byte', strayAt, wholeBytesHint(groupChars))
    }
    this.#closeGap()
    if (++this.#digitCount === groupChars) this.#digitCount = 0
  }

  #seeGap(code: number, position: number): void {
    if (isLineEnd(code)) {
      this.#blanksAt = undefined
      this.#isAfterLineEnd = true
    }
    if (mayStandInByte(this.pump.config, this.#scheme.groupChars, code)) return
    if (code !== SPACE && code !== TAB) this.#strayAt ??= this.#blanksAt ?? position
    else if (!this.#isAfterLineEnd) this.#blanksAt ??= position
  }

  #closeGap(): void {
    this.#strayAt = undefined
    this.#blanksAt = undefined
    this.#isAfterLineEnd = false
  }
}

export function wholeBytesHint(digitsInByte: number): string {
  return `write ${digitsInByte} digits for each byte`
}
