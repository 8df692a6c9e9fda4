import { PADDING, SKIPPED } from './config.js'
import { checkCount, isByteArray, unitAt } from './input.js'
import { discard, Pump } from './pump.js'

const PEM_HEADER = '-----BEGIN '

/** The pump of a decoder: it deals with whitespace, byte order marks and padding before the format sees a character. */
export class Reader extends Pump {
  /** How many pad characters this message has had. */
  pads = 0
  readonly #kinds = this.config.kinds
  /** A codec that writes spaces might write something that looks like a PEM header. */
  readonly #headerStart =
    this.config.isLenient === null || (this.config.lineBreakInterval && this.config.lineSeparator.includes(' '))
      ? -1
      : 0
  /** How much of a PEM header the text has opened with, or -1 once it cannot be one. */
  #header: number = this.#headerStart
  /** How many bytes of a UTF-8 byte order mark have been read, while it is incomplete. */
  #mark = 0

  step(code: number): boolean {
    this.unit = code
    const kind = (this.#mark || code > 0xee) && this.#skipsMark(code) ? SKIPPED : this.#kinds[code]
    if (this.#header >= 0) this.#watchHeader(code, kind)
    if (kind === PADDING) {
      if (this.config.checkPadding && !this.#padsDue()) this.fail('INVALID_PADDING')
      this.pads++
    } else if (!kind) {
      if (this.pads) this.#afterPadding(code)
      this.onUnit(code)
      this.lastAt = this.position
      if (++this.inGroup === this.group) this.inGroup = 0
    } else if (kind !== SKIPPED) this.fail('INVALID_CHARACTER')
    this.position++
    return !kind
  }

  emit(byte: number): void {
    this.put(checkCount('What a feed emits', byte, 0xff))
  }

  finish(isFinal: boolean): void {
    this.unit = -1
    if (this.#mark) this.#skipsMark(-1)
    this.onEnd(isFinal)
    if (this.config.checkPadding && this.#padsDue()) this.fail('INVALID_PADDING')
    this.pads = this.inGroup = 0
    if (isFinal) this.#header = this.#headerStart
  }

  protected isPlain(): boolean {
    if (!this.#header) {
      // Only a hyphen or a skipped character can lead up to a header.
      const code = unitAt(this.source, this.at)
      if (code !== 45 && code < 128 && !this.#kinds[code]) this.#header = -1
    }
    return this.#header < 0 && !this.pads && !this.#mark
  }

  protected override hint(): string | undefined {
    const { source, unit } = this
    let head = ''
    for (let i = 0; i < 40; i++) head += String.fromCharCode(unitAt(source, i))
    if (this.#header > 10 || head.includes(PEM_HEADER)) return 'this is PEM: use decodePem'
    if (/^\s*data:/i.test(head)) return 'this is a data URL: remove the prefix'
    if (/^\s*0x/i.test(head) && (unit | 32) === 120) return 'remove the 0x prefix'
    if (unit === 37) return 'undo the percent escapes'
    return !unit || /^[\xfe\xff]{2}/.test(head) ? 'this may be UTF-16' : undefined
  }

  #padsDue(): number {
    return (this.inGroup && this.group - this.inGroup) - this.pads
  }

  #afterPadding(code: number): void {
    if (this.config.allowConcatenated) {
      this.finish(false)
      this.unit = code
    } else {
      // It fails either way, but only the format can tell a foreign character from data.
      this.out = discard
      this.onUnit(code)
      this.fail('INVALID_PADDING')
    }
  }

  #skipsMark(code: number): boolean {
    const mark = this.#mark
    if (this.position !== mark || !this.config.isLenient || (!mark && this.#kinds[code])) return false
    if (code === [0xef, 0xbb, 0xbf][mark] && isByteArray(this.source)) {
      this.#mark = (mark + 1) % 3
      return true
    }
    if (mark) this.fail('INVALID_CHARACTER', undefined, 0)
    return code === 0xfeff
  }

  #watchHeader(code: number, kind: number): void {
    if (code !== PEM_HEADER.charCodeAt(this.#header)) {
      if (this.#header || kind !== SKIPPED) this.#header = -1
    } else if (++this.#header > 10) this.fail('INVALID_CHARACTER', undefined, this.position - 10)
  }
}
