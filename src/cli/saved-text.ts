import { Buffer } from 'node:buffer'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import type { Direction } from '../core/direction.js'
import { describe, type Fault } from '../core/errors.js'
import { HINTS } from '../core/hints.js'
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
    this.#decoding = directionsOf(codec).decoding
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

  /** The message for `fault`, with a line and a column for its position. */
  explain(fault: Fault): string {
    const character = fault.character && (this.#locator.codePointAt(fault.position) ?? fault.character)
    return describe({ ...fault, character, hint: this.#hintFor(fault) }, this.#locator.describe(fault.position))
  }

  #hintFor({ hint, character = 0 }: Fault): string | undefined {
    if (this.isStrict && hint === HINTS.pem) return 'this is PEM: leave out --strict'
    if (this.isStrict && hint === HINTS.dataUrl) return 'this is a data URL: leave out --strict'
    if (hint) return hint
    const char = String.fromCodePoint(character)
    if (this.codec.name === 'Base64.Default' && '-_'.includes(char)) return 'for URL-safe text, use --base64url'
    return this.codec.name === 'Base64.UrlSafe' && '+/'.includes(char) ? 'for standard text, use --base64' : undefined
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
    const pump = this.#decoding.open(prefix)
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
        pump ??= decoding.open(body.position)
        pump.load(body.text, body.isLast)
        yield pump
        if (body.isLast) pump = undefined
      }
    }
  }
}
