import type { DecodePump } from '../core/pump/decode-pump.js'
import { HINTS } from '../core/pump/hints.js'
import { spellings } from '../core/pump/kinds.js'
import { digitOf, type Scheme, UNKNOWN } from '../core/pump/scheme.js'
import { type SeparatedConfig, SeparatorFraming } from './separators.js'

/** Passes over a prefix such as `0x`: while lenient in front of any byte, and otherwise once, at the start. */
export class PrefixFraming extends SeparatorFraming {
  /** The spellings of each character of the prefix. */
  readonly #prefix: string[]
  /** A kernel would take a prefix that opens with two digits for a byte. */
  readonly #opensWithByte: boolean
  /** What may be the start of the prefix, or else digits. */
  #held: number[] = []
  #hasPrefix = false
  #hasData = false
  #awaitsByte = false
  #wasFlushed = false

  constructor(pump: DecodePump, config: SeparatedConfig & { prefix: string }) {
    super(pump, config)
    this.#prefix = [...config.prefix].map((char) => spellings(config, char))
    this.#opensWithByte = opensWithByte(config.scheme, config.prefix)
  }

  override get isWaiting(): boolean {
    return this.#held.length > 0 || this.#awaitsByte || super.isWaiting
  }

  override kernelEnd(): number {
    return this.#hasData && !this.isWaiting && !this.#opensWithByte ? super.kernelEnd() : this.pump.at
  }

  override end(isFinal: boolean): void {
    const { pump } = this
    while (this.#held.length > 0) this.#release()
    if (this.#awaitsByte && this.#hasData)
      pump.fail('INVALID_LENGTH', 'no byte follows the last prefix of the text that ends')
    if (!pump.config.isLenient && !this.#hasPrefix && !this.#wasFlushed) {
      pump.fail('INVALID_LENGTH', 'the prefix is missing from the text that ends')
    }
    super.end(isFinal)
    this.#hasPrefix = false
    this.#hasData = false
    this.#awaitsByte = false
    this.#wasFlushed = !isFinal
  }

  override hint(): string | undefined {
    const hint = super.hint()
    return hint === HINTS.hexPrefix ? undefined : hint
  }

  protected override claimsPrefix(code: number): boolean {
    const held = this.#held
    const mayStart = this.pump.config.isLenient ? this.digitCount === 0 && !this.#awaitsByte : !this.#hasPrefix
    if (!mayStart) return false
    if (!this.#prefix[held.length].includes(String.fromCharCode(code))) {
      if (held.length === 0) return false
      this.#release()
      return this.claimsPrefix(code)
    }
    if (held.push(code) === this.#prefix.length) {
      this.#held = []
      this.#hasPrefix = true
      this.#awaitsByte = true
    }
    return true
  }

  protected override watch(code: number): boolean {
    const isDigit = super.watch(code)
    if (!isDigit) return false
    if (!this.pump.config.isLenient && !this.#hasPrefix) this.pump.fail('INVALID_CHARACTER', 'the prefix is missing')
    this.#hasData = true
    this.#awaitsByte = false
    return true
  }

  /** What was held is no prefix. Its first character goes to the pump, and the others get another look. */
  #release(): void {
    const { pump } = this
    const { unit } = pump
    const held = this.#held
    this.#held = []
    pump.position -= held.length
    for (const [index, code] of held.entries()) {
      pump.unit = code
      if (index === 0 || !this.claimsPrefix(code)) {
        this.watch(code)
        pump.accept(code)
      }
      pump.position++
    }
    pump.unit = unit
  }
}

function opensWithByte({ values, groupChars }: Scheme, prefix: string): boolean {
  const digits = [...prefix].map((char) => digitOf(values, char.charCodeAt(0))).filter((value) => value >= UNKNOWN)
  return digits.indexOf(UNKNOWN) >= groupChars
}
