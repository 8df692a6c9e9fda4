// A prefix such as `0x`: written in front of each message, and read in front of any byte while lenient.
import { codeAt, matchesAt, sliceText } from '../../../core/basics/input.js'
import { unitsToString } from '../../../core/basics/scratch.js'
import { INTERNALS } from '../../../core/basics/version.js'
import type { BaseConfig } from '../../../core/config.js'
import { caseVariants } from '../../../core/pump/character-classes.js'
import {
  type CodecTables,
  digitValue,
  NOT_A_DIGIT,
  reverseBits,
  SKIP,
  SKIP_BETWEEN_GROUPS,
} from '../../../core/pump/codec-tables.js'
import type { DecodeShortcut, EncodeShortcut, FastPath } from '../../../core/pump/fast-path.js'
import {
  type CharacterSink,
  type FilterHost,
  InputFilter,
  SEE_EVERYTHING,
  SEE_SLOW_PATH,
} from '../../../core/pump/input-filter.js'
import type { Cursor, Kernel } from '../../../core/pump/kernel.js'
import { wholeBytesHint } from '../separators.js'
import { BitsEncoder } from './feeds.js'

type Config = BaseConfig<object> & { readonly prefix: string }

export class PrefixEncoder extends BitsEncoder<Config> {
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
    if (!this.#isOpen) this[INTERNALS].writeUncounted(this.config.prefix)
    this.#isOpen = true
  }
}

/** A kernel for text with the prefix before each byte, as in a C array. It is about 15 times as fast as the feed. */
function decodePrefixedBytes({ values, isLsbFirst }: CodecTables, prefix: string, cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  const valueAt = (index: number): number => digitValue(values, codeAt(source, index))
  for (let { offset } = cursor; offset + prefix.length + 2 <= end && cursor.written < limit; ) {
    const first = valueAt(offset)
    if (first === SKIP || first === SKIP_BETWEEN_GROUPS) offset++
    else {
      const byte = matchesAt(source, offset, prefix)
        ? (valueAt(offset + prefix.length) << 4) | valueAt(offset + prefix.length + 1)
        : -1
      if (byte < 0) return
      target[cursor.written++] = isLsbFirst ? reverseBits(byte) : byte
      offset += prefix.length + 2
      cursor.offset = offset
    }
  }
}

/** Adapts the fast paths of a format to text with a prefix. */
export function withPrefix(
  { prefix, isLenient }: Config,
  tables: CodecTables,
  fastPath: Required<FastPath>,
): Required<FastPath> {
  const encodeShortcuts = fastPath.encodeShortcuts.map<EncodeShortcut>(({ convert, withResult, ...lengths }) => ({
    ...lengths,
    convert(data) {
      const digits = convert ? convert(data) : withResult?.(data, unitsToString)
      return digits === undefined ? undefined : prefix + digits
    },
  }))
  const decodeShortcuts = fastPath.decodeShortcuts.map<DecodeShortcut>(({ minLength, maxLength, withResult }) => ({
    minLength: minLength + prefix.length,
    maxLength: maxLength + prefix.length,
    withResult: (text, onResult) =>
      matchesAt(text, 0, prefix) ? withResult?.(sliceText(text, prefix.length), onResult) : undefined,
  }))
  const decodeRun: Kernel = (cursor) => {
    if (isLenient) decodePrefixedBytes(tables, prefix, cursor)
    fastPath.decodeRun(cursor)
  }
  return { ...fastPath, decodeRun, encodeShortcuts, decodeShortcuts }
}

/** Passes over the prefix: while lenient in front of any byte, and otherwise once, at the start. */
export class PrefixFilter extends InputFilter {
  readonly #tables: CodecTables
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

  constructor(next: CharacterSink, pump: FilterHost, tables: CodecTables, prefix: string) {
    super(next, pump)
    const values = [...prefix].map((char) => digitValue(tables.values, char.charCodeAt(0)))
    const markAt = [...prefix].findIndex((char, at) => values[at] === NOT_A_DIGIT && char > ' ')
    this.#tables = tables
    this.#prefix = [...prefix].map((char) => caseVariants(pump.config, char))
    this.#leadingDigits = values.slice(0, markAt).filter((value) => value >= 0).length
    this.#mark = this.#prefix[markAt]
  }

  override get mode(): number {
    // A kernel would take a prefix that opens with two digits for a byte.
    const opensWithByte = this.#leadingDigits >= this.#tables.groupChars
    const isWaiting = opensWithByte || !this.#hasData || this.#awaitsByte || this.#held.length > 0
    return isWaiting ? SEE_EVERYTHING : Math.max(SEE_SLOW_PATH, this.next.mode)
  }

  override write(code: number, position: number): void {
    const held = this.#held
    const mayStart = this.pump.config.isLenient ? this.#digitCount === 0 && !this.#awaitsByte : !this.#hasPrefix
    if (mayStart && this.#prefix[held.length].includes(String.fromCharCode(code))) {
      if (held.push(code) < this.#prefix.length) return
      this.#held = []
      this.#hasPrefix = true
      this.#awaitsByte = true
    } else if (held.length > 0) {
      this.#release(position)
      this.write(code, position)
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
    for (const code of others) this.write(code, ++position)
  }

  #passOn(code: number, position: number): void {
    const { pump } = this
    const { values, groupChars } = this.#tables
    if (digitValue(values, code) >= 0) {
      if (!pump.config.isLenient && !this.#hasPrefix) pump.fail('INVALID_CHARACTER', 'the prefix is missing', position)
      this.#hasData = true
      this.#awaitsByte = false
      if (++this.#digitCount === groupChars) this.#digitCount = 0
    } else if (this.#followsShortByte(code)) {
      pump.fail('INVALID_CHARACTER', 'a short byte comes before the prefix', position, wholeBytesHint(groupChars))
    }
    this.next.write(code, position)
  }

  /** The digits that open the prefix have then been taken to make that byte whole. */
  #followsShortByte(code: number): boolean {
    const isOutOfStep = this.#digitCount !== this.#leadingDigits % this.#tables.groupChars
    return isOutOfStep && this.#hasData && !this.#awaitsByte && this.#mark.includes(String.fromCharCode(code))
  }
}
