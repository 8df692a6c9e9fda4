// For the formats that write each byte alone: Base2, Base8, Base10 and Base16.
import { isLineBreak, SPACE, TAB } from '../../core/basics/characters.js'
import type { Format, Settings } from '../../core/options.js'
import { characterClassesOf, SKIPPED } from '../../core/pump/character-classes.js'
import { type CodecTables, digitValue } from '../../core/pump/codec-tables.js'
import {
  type CharacterSink,
  type FilterFactory,
  type FilterHost,
  InputFilter,
  SEE_SLOW_PATH,
} from '../../core/pump/input-filter.js'
import { isAllowedInsideGroup } from './alphabet.js'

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

export function separatorFilters(config: Settings, tables: CodecTables): FilterFactory[] {
  return config.checkSeparators ? [(next, pump) => new SeparatorFilter(next, pump, tables)] : []
}

class SeparatorFilter extends InputFilter {
  readonly #tables: CodecTables
  readonly #classes: Uint8Array
  /** How many digits of this byte have come. A kernel takes only whole bytes. */
  #digitCount = 0
  // The gap since the last digit is judged at the next one, since blanks are forgiven if a line end follows them.
  #strayAt: number | undefined
  #blanksAt: number | undefined
  #isAfterLineEnd = false

  constructor(next: CharacterSink, pump: FilterHost, tables: CodecTables) {
    super(next, pump)
    this.#tables = tables
    this.#classes = characterClassesOf(pump.config)
  }

  override get mode(): number {
    return Math.max(SEE_SLOW_PATH, this.next.mode)
  }

  override write(code: number, position: number): void {
    if (digitValue(this.#tables.values, code) >= 0) this.#seeDigit()
    else if (this.#digitCount > 0 && this.#classes[code] === SKIPPED) this.#seeGap(code, position)
    this.next.write(code, position)
  }

  override end(isFinal: boolean, position: number): void {
    this.#digitCount = 0
    this.#closeGap()
    this.next.end(isFinal, position)
  }

  #seeDigit(): void {
    const { groupChars } = this.#tables
    const strayAt = this.#strayAt ?? this.#blanksAt
    if (strayAt !== undefined) {
      this.pump.fail('INVALID_CHARACTER', 'a separator inside a byte', strayAt, wholeBytesHint(groupChars))
    }
    this.#closeGap()
    if (++this.#digitCount === groupChars) this.#digitCount = 0
  }

  #seeGap(code: number, position: number): void {
    if (isLineBreak(code)) {
      this.#blanksAt = undefined
      this.#isAfterLineEnd = true
    }
    if (isAllowedInsideGroup(this.pump.config, this.#tables.groupChars, code)) return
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
