// Grouped or re-flowed text has words of one length, and a last one that is no longer. In any other line, a word is
// probably a name, an offset or a quote, whose letters pass for digits.
import { Buffer } from 'node:buffer'
import { MAX_BYTE } from '../../core/basics/characters.js'
import type { UnitArray } from '../../core/basics/input.js'
import type { Decoders } from './decoders.js'

// What a character does to a line.
const IN_WORD = 0
const ENDS_WORD = 1
const ENDS_LINE = 2
const STARTS_PREFIX = 3
/** Behind an escape or in the fragment of a data URL, the text is not what the decoder sees. */
const ENDS_WATCH = 4

/** So few characters are found faster by the engine, one search for each, than in one pass of ours. */
const MOST_SEARCHES = 5

/** Watches the lengths of the words in text that comes in pieces. */
export class Words {
  readonly #roles = new Uint8Array(MAX_BYTE + 1)
  /** The same, where the prefix does not start. */
  readonly #plainRoles: Uint8Array
  readonly #prefix: string
  /** The characters without which a line is one word. */
  readonly #cutters: number[] = []
  /** The length of the line's first word, once that has ended. */
  #width = 0
  /** The length of the word in progress, and the most that it may come to. */
  #length = 0
  #longest = Number.POSITIVE_INFINITY
  /** What may be the start of the prefix. */
  #held = ''
  #hasEnded = false

  /** Gives nothing for a format in which a blank is data. */
  static of(decoders: Decoders, isUrl: boolean): Words | undefined {
    return decoders.skipsBlanks ? new Words(decoders, isUrl) : undefined
  }

  private constructor(decoders: Decoders, isUrl: boolean) {
    const roles = this.#roles
    const assign = (chars: string, role: number): void => {
      for (const char of chars) roles[char.charCodeAt(0)] = role
    }
    for (let code = 0; code < roles.length; code++) if (decoders.cutsWords(code)) roles[code] = ENDS_WORD
    assign(`\r\n${decoders.textOption('paddingChar')}`, ENDS_LINE)
    if (isUrl) assign('%#', ENDS_WATCH)
    this.#plainRoles = roles.slice()
    this.#prefix = decoders.textOption('prefix').toLowerCase()
    assign(this.#prefix.slice(0, 1) + this.#prefix.slice(0, 1).toUpperCase(), STARTS_PREFIX)
    for (const [code, role] of roles.entries()) if (role !== IN_WORD && role !== ENDS_LINE) this.#cutters.push(code)
  }

  /** The index in the next piece at which its line turns out to be uneven, or -1. */
  findUneven(text: UnitArray): number {
    const roles = this.#roles
    for (let at = this.#skipSingleWords(text); at < text.length && !this.#hasEnded; ) {
      const start = at
      if (this.#held === '') while (at < text.length && roles[text[at]] === IN_WORD) at++
      if (at > start) this.#length += at - start
      else this.#take(text[at++])
      if (this.#length > this.#longest) return start
    }
    return -1
  }

  /** Passes over a piece whose lines are single words, as in most files. Returns how far it has come. */
  #skipSingleWords(text: UnitArray): number {
    if (text instanceof Uint16Array || this.#cutters.length > MOST_SEARCHES) return 0
    if (this.#width > 0 || this.#held !== '') return 0
    const bytes = Buffer.from(text.buffer, text.byteOffset, text.length)
    if (this.#cutters.some((code) => bytes.includes(code))) return 0
    let start = 0
    for (const [code, role] of this.#roles.entries()) {
      if (role === ENDS_LINE) start += bytes.subarray(start).lastIndexOf(code) + 1
    }
    this.#length = text.length - start + (start === 0 ? this.#length : 0)
    return text.length
  }

  #take(code: number): void {
    if (this.#held === '' && this.#roles[code] !== STARTS_PREFIX) {
      this.#play(code)
      return
    }
    let held = this.#held + String.fromCharCode(code)
    for (; !this.#prefix.startsWith(held.toLowerCase()); held = held.slice(1)) this.#play(held.charCodeAt(0))
    this.#held = held.length === this.#prefix.length ? '' : held
  }

  #play(code: number): void {
    // An uneven word stays as it is, to be seen.
    if (this.#length > this.#longest) return
    const role = this.#plainRoles[code] ?? ENDS_WORD
    if (role === IN_WORD) this.#length++
    else if (role === ENDS_WATCH) this.#hasEnded = true
    else if (role === ENDS_LINE) {
      this.#width = 0
      this.#length = 0
      this.#longest = Number.POSITIVE_INFINITY
    } else if (this.#length > 0) {
      this.#width ||= this.#length
      // Only the last word may be shorter.
      this.#longest = this.#length === this.#width ? this.#width : 0
      this.#length = 0
    }
  }
}
