import { Buffer } from 'node:buffer'
import type { EncoderDecoder } from '../core/codec.js'
import { type Direction, engineOf, pumpAt } from '../core/engine.js'
import { type MalformedEncodingException, showCharacter } from '../core/errors.js'
import type { Units } from '../core/input.js'
import type { Pump } from '../core/pump.js'
import { hasBeginLine, PemScanner } from '../helpers/pem-scanner.js'
import { TextFile } from '../node/text-file.js'
import { Locator } from './locator.js'

/** How much is read before deciding what kind of text it is. A BEGIN line has to lie within it. */
const HEAD_SIZE = 16384
const UTF8_MARK = '\xef\xbb\xbf'
const DATA_URL = /^\s*data:[^,\n]*;\s*base64,/i

type Loader = (text: Units, isLast: boolean) => Iterable<Pump>

/** One character for each unit, whatever the prose around a block holds, so that positions stay true. */
function stringOf({ buffer, byteOffset, byteLength, BYTES_PER_ELEMENT }: Units): string {
  return Buffer.from(buffer, byteOffset, byteLength).toString(BYTES_PER_ELEMENT === 1 ? 'latin1' : 'utf16le')
}

/** Decodes a file as people save it: with a byte order mark, between BEGIN and END lines, or as a data URL. */
export class SavedText {
  readonly #decoding: Direction
  readonly #file: TextFile
  readonly #locator = new Locator()
  #head: Units[] = []
  #headLength = 0
  #load: Loader | undefined

  constructor(
    readonly codec: EncoderDecoder,
    readonly isStrict: boolean,
  ) {
    this.#decoding = engineOf(codec).decoding
    this.#file = new TextFile(codec.name)
  }

  stage(chunk: Uint8Array, isLast: boolean): Iterable<Pump> {
    let text = this.#file.read(chunk, isLast)
    if (!this.#load) {
      this.#head.push(text.slice())
      this.#headLength += text.length
      if (this.#headLength < HEAD_SIZE && !isLast) return []
      text = this.#joinHead()
      let head = stringOf(text.subarray(0, HEAD_SIZE))
      if (!this.isStrict && head.startsWith(UTF8_MARK)) {
        text = text.subarray(UTF8_MARK.length)
        head = head.slice(UTF8_MARK.length)
      }
      this.#load = !this.isStrict && hasBeginLine(head) ? this.#blocks() : this.#plain(head)
    }
    this.#locator.add(text)
    return this.#load(text, isLast)
  }

  /** The message of `error`, with a line and a column for its position. */
  explain({ message, position, code }: MalformedEncodingException): string {
    const point = code === 'INVALID_CHARACTER' ? this.#locator.codePointAt(position) : undefined
    let text = message.replace(/position \d+/, this.#locator.describe(position))
    if (point) text = text.replace(/U\+\w+/, () => showCharacter(point))
    if (this.codec.name === 'Base64.Default' && /'[-_]'[^(]*$/.test(text))
      text += ' (for URL-safe text, use --base64url)'
    if (this.codec.name === 'Base64.UrlSafe' && /'[+/]'[^(]*$/.test(text)) text += ' (for standard text, use --base64)'
    return this.isStrict ? text.replace(/\(this is (PEM|a data URL).*/, '(this is $1: leave out --strict)') : text
  }

  #joinHead(): Units {
    const joined = new (this.#file.isUtf16 ? Uint16Array : Uint8Array)(this.#headLength)
    let at = 0
    for (const piece of this.#head.splice(0)) {
      joined.set(piece, at)
      at += piece.length
    }
    return joined
  }

  #plain(head: string): Loader {
    const readsUrls = !this.isStrict && this.codec.name.startsWith('Base64')
    let prefix = (readsUrls && DATA_URL.exec(head)?.[0].length) || 0
    const pump = pumpAt(this.#decoding, prefix)
    return (text, isLast) => {
      pump.load(text.subarray(prefix), isLast)
      prefix = 0
      return [pump]
    }
  }

  #blocks(): Loader {
    const scanner = new PemScanner()
    const decoding = this.#decoding
    let pump: Pump | undefined
    return function* (text, isLast) {
      for (const body of scanner.scan(stringOf(text), isLast)) {
        pump ??= pumpAt(decoding, body.position)
        pump.load(body.text, body.isLast)
        yield pump
        if (body.isLast) pump = undefined
      }
    }
  }
}
