import { type CoreSettings, PADDING, paddedGroup, SKIPPED } from './config.js'
import { Driver, discard, type Rules } from './driver.js'
import { isByteArray, unitAt } from './input.js'
import type { Cursor, Kernel } from './kernel.js'

const PEM_HEADER = '-----BEGIN '
const UTF8_MARK = [0xef, 0xbb, 0xbf]

/** Drives a decoder: deals with whitespace, byte order marks and padding before the format sees a character. */
export class Reader extends Driver {
  /** How many pad characters this message has had. */
  pads = 0
  readonly #kinds: Uint8Array
  readonly #group: number
  readonly #checksPadding: boolean
  readonly #headerStart: number
  /** How much of a PEM header the text has opened with, or -1 once it cannot be one. */
  #header: number
  /** How many bytes of a UTF-8 byte order mark have been read, while it is incomplete. */
  #mark = 0
  declare readonly config: CoreSettings

  constructor(config: CoreSettings, rules: Rules) {
    super(config, rules)
    this.#kinds = config.kinds
    this.#group = paddedGroup(config)
    this.#checksPadding = !!config.checkPadding
    // A codec that writes spaces might write something that looks like the header.
    const writesSpaces = config.isLenient === null || (config.lineBreakInterval && config.lineSeparator.includes(' '))
    this.#header = this.#headerStart = writesSpaces ? -1 : 0
  }

  step(code: number): boolean {
    this.unit = code
    const kind = (this.#mark || code > 0xee) && this.#skipsMark(code) ? SKIPPED : this.#kinds[code]
    if (this.#header >= 0) this.#watchHeader(code, kind)
    if (kind === PADDING) {
      if (this.#checksPadding && this.pads === this.#padsDue()) this.fail('INVALID_PADDING')
      this.pads++
    } else if (!kind) {
      if (this.pads) this.#afterPadding(code)
      this.rules.unit(code)
      this.lastAt = this.position
      if (++this.inGroup === this.#group) this.inGroup = 0
    } else if (kind !== SKIPPED) this.fail('INVALID_CHARACTER')
    this.position++
    return !kind
  }

  emit(byte: number): void {
    if ((byte & 0xff) !== byte) throw this.badOutput('bytes')
    this.out(byte)
  }

  end(isFinal: boolean): void {
    this.unit = -1
    if (this.#mark) this.#skipsMark(-1)
    this.rules.end(isFinal)
    if (this.#checksPadding && this.pads !== this.#padsDue()) this.fail('INVALID_PADDING')
    this.pads = this.inGroup = 0
  }

  skipAhead(cursor: Cursor, kernel: Kernel): void {
    if (this.pads || this.#mark) return
    if (this.#header >= 0) {
      const code = unitAt(cursor.source, cursor.at)
      if (this.#header || code === 45 || code > 127 || this.#kinds[code]) return
      this.#header = -1
    }
    kernel(cursor)
  }

  override reset(): void {
    super.reset()
    this.#header = this.#headerStart
  }

  override hint(): string | undefined {
    if (this.config.isLenient === null) return undefined
    const source = this.cursor?.source ?? ''
    let head = ''
    for (let i = 0; i < 40 && i < source.length; i++) head += String.fromCharCode(unitAt(source, i))
    if (this.#header === PEM_HEADER.length || head.includes(PEM_HEADER)) return 'this is PEM: use decodePem'
    if (/^\s*data:/i.test(head)) return 'this is a data URL: decode what follows the comma'
    if (/^\s*0x/i.test(head) && (this.unit | 32) === 120) return 'remove the 0x prefix'
    if (this.unit === 37) return 'percent escapes must be undone first'
    if (!this.unit || /^(\xff\xfe|\xfe\xff)/.test(head)) return 'the text may be UTF-16 bytes'
    return undefined
  }

  #padsDue(): number {
    return this.inGroup && this.#group - this.inGroup
  }

  #afterPadding(code: number): void {
    if (this.config.allowConcatenated) {
      this.end(false)
      this.unit = code
      return
    }
    // It fails either way, but only the format can tell a foreign character from data.
    this.out = discard
    this.rules.unit(code)
    this.fail('INVALID_PADDING', 'data after padding')
  }

  #skipsMark(code: number): boolean {
    if (this.position !== this.#mark || !this.config.isLenient || (!this.#mark && this.#kinds[code])) return false
    if (code === UTF8_MARK[this.#mark] && isByteArray(this.cursor?.source)) {
      this.#mark = (this.#mark + 1) % UTF8_MARK.length
      return true
    }
    if (this.#mark) this.fail('INVALID_CHARACTER', 'invalid character U+00EF', 0)
    return code === 0xfeff
  }

  #watchHeader(code: number, kind: number): void {
    if (code !== PEM_HEADER.charCodeAt(this.#header)) {
      if (this.#header || kind !== SKIPPED) this.#header = -1
    } else if (++this.#header === PEM_HEADER.length) {
      this.fail('INVALID_CHARACTER', "invalid character '-'", this.position + 1 - PEM_HEADER.length)
    }
  }
}
