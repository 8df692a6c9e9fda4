// For the formats that write each byte alone: Base2, Base8, Base10 and Base16.
import { isLineEnd, SPACE, TAB } from '../core/basics/characters.js'
import type { Format, Settings } from '../core/options.js'
import type { DecodePump } from '../core/pump/decode-pump.js'
import { Framing } from '../core/pump/framing.js'
import { SKIPPED } from '../core/pump/kinds.js'
import { digitOf, type Scheme, SKIP, SKIP_BETWEEN_GROUPS } from '../core/pump/scheme.js'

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

export type SeparatedConfig = Settings & SeparatorOptions & { readonly scheme: Scheme }

function mayStandInByte(config: SeparatedConfig, digitsInByte: number, code: number): boolean {
  const wrapsInsideBytes = config.lineBreakInterval % digitsInByte !== 0
  const isOwnSeparator = wrapsInsideBytes && config.lineSeparator.includes(String.fromCharCode(code))
  return !config.checkSeparators || isLineEnd(code) || isOwnSeparator
}

/** What a kernel does with a skipped character. */
export function skipValueOf(config: SeparatedConfig, digitsInByte: number, code: number): number {
  return mayStandInByte(config, digitsInByte, code) ? SKIP : SKIP_BETWEEN_GROUPS
}

export class SeparatorFraming extends Framing<DecodePump> {
  /** How many digits of this byte have come. A kernel takes only whole bytes. */
  protected digitCount = 0
  readonly #config: SeparatedConfig
  readonly #scheme: Scheme
  // The gap since the last digit is judged at the next one, since blanks are forgiven if a line end follows them.
  #strayAt: number | undefined
  #blanksAt: number | undefined
  #isAfterLineEnd = false

  constructor(pump: DecodePump, config: SeparatedConfig) {
    super(pump)
    this.#config = config
    this.#scheme = config.scheme
  }

  override claims(code: number): boolean {
    if (super.claims(code) || this.claimsPrefix?.(code)) return true
    this.watch(code)
    return false
  }

  protected claimsPrefix?(code: number): boolean

  override end(isFinal: boolean): void {
    super.end(isFinal)
    this.digitCount = 0
    this.#closeGap()
  }

  /** Sees a character that the pump is about to take, and returns whether it is a digit. */
  protected watch(code: number): boolean {
    const { values, groupChars } = this.#scheme
    if (digitOf(values, code) < 0) {
      if (this.kinds[code] === SKIPPED && this.digitCount > 0) this.#watchGap(code)
      return false
    }
    const strayAt = this.#strayAt ?? this.#blanksAt
    if (strayAt !== undefined) {
      this.pump.fail(
        'INVALID_CHARACTER',
        'a separator inside a byte',
        strayAt,
        `write ${groupChars} digits for each byte`,
      )
    }
    this.#closeGap()
    this.digitCount = (this.digitCount + 1) % groupChars
    return true
  }

  #watchGap(code: number): void {
    const { position } = this.pump
    if (isLineEnd(code)) {
      this.#blanksAt = undefined
      this.#isAfterLineEnd = true
    }
    if (mayStandInByte(this.#config, this.#scheme.groupChars, code)) return
    if (code !== SPACE && code !== TAB) this.#strayAt ??= this.#blanksAt ?? position
    else if (!this.#isAfterLineEnd) this.#blanksAt ??= position
  }

  #closeGap(): void {
    this.#strayAt = undefined
    this.#blanksAt = undefined
    this.#isAfterLineEnd = false
  }
}
