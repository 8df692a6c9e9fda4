// A prefix such as `0x`: written in front of each message, and read in front of any byte while lenient.
import { sliceText, standsAt, unitAt } from '../../../core/basics/input.js'
import { INTERNALS } from '../../../core/basics/release.js'
import type { BaseConfig } from '../../../core/config.js'
import type { Cursor } from '../../../core/pump/kernel.js'
import { spellings } from '../../../core/pump/kinds.js'
import { digitOf, reverseBits, type Scheme, SKIP, SKIP_BETWEEN_GROUPS, UNKNOWN } from '../../../core/pump/scheme.js'
import { type DecodeShortcut, type EncodeShortcut, stepAside } from '../../../core/pump/shortcut.js'
import { type Reader, WAITING, WATCHING, type Watched, Watcher } from '../../../core/pump/watcher.js'
import { wholeBytesHint } from '../separators.js'
import { BitsEncoder } from './feeds.js'

export class PrefixEncoder extends BitsEncoder<BaseConfig<object> & { readonly prefix: string }> {
  #isOpen = false
  #wasFlushed = false

  protected override run(cursor: Cursor<Uint8Array>): void {
    if (this.#isOpen) super.run(cursor)
  }

  protected override onByte(byte: number): void {
    this.#open()
    super.onByte(byte)
  }

  protected override onEnd(isFinal: boolean): void {
    if (!this.#wasFlushed) this.#open()
    this.#isOpen = false
    this.#wasFlushed = !isFinal
  }

  #open(): void {
    if (!this.#isOpen) this[INTERNALS].putAside(this.config.prefix)
    this.#isOpen = true
  }
}

export function encodeWithPrefix(prefix: string, { make }: EncodeShortcut): EncodeShortcut {
  return {
    make(data) {
      const digits = make(data)
      return digits === undefined ? undefined : prefix + digits
    },
    lend: stepAside,
  }
}

export function decodeWithPrefix(prefix: string, { make, lend }: DecodeShortcut): DecodeShortcut {
  return {
    make: (text) => (standsAt(text, 0, prefix) ? make(sliceText(text, prefix.length)) : undefined),
    lend: (text, take) => (standsAt(text, 0, prefix) ? lend(sliceText(text, prefix.length), take) : undefined),
  }
}

/** A kernel for text with the prefix in front of each byte, as a C array has it. It stops at any other byte. */
export function decodePrefixedBytes({ values, isReversed }: Scheme, prefix: string, cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  const valueAt = (index: number): number => digitOf(values, unitAt(source, index))
  for (let { at } = cursor; at + prefix.length + 2 <= end && cursor.written < limit; ) {
    const first = valueAt(at)
    if (first === SKIP || first === SKIP_BETWEEN_GROUPS) at++
    else {
      const byte = standsAt(source, at, prefix)
        ? (valueAt(at + prefix.length) << 4) | valueAt(at + prefix.length + 1)
        : -1
      if (byte < 0) return
      target[cursor.written++] = isReversed ? reverseBits(byte) : byte
      at += prefix.length + 2
      cursor.at = at
    }
  }
}

/** Passes over the prefix: while lenient in front of any byte, and otherwise once, at the start. */
export class PrefixWatcher extends Watcher {
  readonly #scheme: Scheme
  /** The spellings of each character of the prefix. */
  readonly #prefix: string[]
  /** How many digits come before the character that tells the prefix from data. */
  readonly #leadingDigits: number
  /** The spellings of that character. */
  readonly #mark: string
  /** What may be the start of the prefix, or else digits. */
  #held: number[] = []
  /** How many digits of this byte have come. A kernel takes only whole bytes. */
  #digitCount = 0
  #hasPrefix = false
  #hasData = false
  #awaitsByte = false
  #wasFlushed = false

  constructor(next: Reader, pump: Watched, scheme: Scheme, prefix: string) {
    super(next, pump)
    const values = [...prefix].map((char) => digitOf(scheme.values, char.charCodeAt(0)))
    const markAt = [...prefix].findIndex((char, at) => values[at] === UNKNOWN && char > ' ')
    this.#scheme = scheme
    this.#prefix = [...prefix].map((char) => spellings(pump.config, char))
    this.#leadingDigits = values.slice(0, markAt).filter((value) => value >= 0).length
    this.#mark = this.#prefix[markAt]
  }

  override get attention(): number {
    // A kernel would take a prefix that opens with two digits for a byte.
    const opensWithByte = this.#leadingDigits >= this.#scheme.groupChars
    const isWaiting = opensWithByte || !this.#hasData || this.#awaitsByte || this.#held.length > 0
    return isWaiting ? WAITING : Math.max(WATCHING, this.next.attention)
  }

  override see(code: number, position: number): void {
    const held = this.#held
    const mayStart = this.pump.config.isLenient ? this.#digitCount === 0 && !this.#awaitsByte : !this.#hasPrefix
    if (mayStart && this.#prefix[held.length].includes(String.fromCharCode(code))) {
      if (held.push(code) < this.#prefix.length) return
      this.#held = []
      this.#hasPrefix = true
      this.#awaitsByte = true
    } else if (held.length > 0) {
      this.#release(position)
      this.see(code, position)
    } else this.#passOn(code, position)
  }

  override end(isFinal: boolean, position: number): void {
    const { pump } = this
    while (this.#held.length > 0) this.#release(position)
    if (this.#awaitsByte && this.#hasData) {
      pump.fail('INVALID_LENGTH', 'no byte follows the last prefix of the text that ends', position)
    }
    if (!pump.config.isLenient && !this.#hasPrefix && !this.#wasFlushed) {
      pump.fail('INVALID_LENGTH', 'the prefix is missing from the text that ends', position)
    }
    this.#digitCount = 0
    this.#hasPrefix = this.#hasData = this.#awaitsByte = false
    this.#wasFlushed = !isFinal
    this.next.end(isFinal, position)
  }

  /** What was held, up to `end`, is no prefix. Its first character is passed on, and the others get another look. */
  #release(end: number): void {
    const [first, ...others] = this.#held
    this.#held = []
    let position = end - others.length - 1
    this.#passOn(first, position)
    for (const code of others) this.see(code, ++position)
  }

  #passOn(code: number, position: number): void {
    const { pump } = this
    const { values, groupChars } = this.#scheme
    if (digitOf(values, code) >= 0) {
      if (!pump.config.isLenient && !this.#hasPrefix) pump.fail('INVALID_CHARACTER', 'the prefix is missing', position)
      this.#hasData = true
      this.#awaitsByte = false
      if (++this.#digitCount === groupChars) this.#digitCount = 0
    } else if (this.#followsShortByte(code)) {
      pump.fail('INVALID_CHARACTER', 'a short byte comes before the prefix', position, wholeBytesHint(groupChars))
    }
    this.next.see(code, position)
  }

  /** The digits that open the prefix have then been taken to make that byte whole. */
  #followsShortByte(code: number): boolean {
    const isOutOfStep = this.#digitCount !== this.#leadingDigits % this.#scheme.groupChars
    return isOutOfStep && this.#hasData && !this.#awaitsByte && this.#mark.includes(String.fromCharCode(code))
  }
}
