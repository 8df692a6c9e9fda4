import { Buffer } from 'node:buffer'
import { malformed } from '../core/errors.js'
import type { Units } from '../core/input.js'

/** Reads the chunks of a text file: as UTF-16 if it opens with that byte order mark, and otherwise as bytes. */
export class TextFile {
  /** Once text has come, whether it is UTF-16. Its mark is left out. */
  isUtf16 = false
  #isKnown = false
  #isBigEndian = false
  /** Half a code unit, or a first byte that may be half the mark. */
  #held: number[] = []
  #length = 0
  #units = new Uint16Array(0)

  constructor(readonly codecName: string) {}

  /** The text of this chunk. It is valid until the next call. */
  read(chunk: Uint8Array, isLast: boolean): Units {
    let bytes = this.#held.length ? Buffer.concat([Buffer.from(this.#held), chunk]) : chunk
    this.#held = []
    this.#length += chunk.length
    if (!this.#isKnown && (bytes.length >= 2 || isLast)) {
      this.#isKnown = true
      this.#isBigEndian = bytes[0] === 0xfe && bytes[1] === 0xff
      this.isUtf16 = this.#isBigEndian || (bytes[0] === 0xff && bytes[1] === 0xfe)
      if (this.isUtf16) bytes = bytes.subarray(2)
    }
    if (this.#isKnown && !this.isUtf16) return bytes

    const count = bytes.length >> 1
    this.#held = [...bytes.subarray(2 * count)]
    if (isLast && this.#held.length) {
      throw malformed(this.codecName, 'INVALID_LENGTH', Math.floor(this.#length / 2), 'half a UTF-16 character')
    }
    if (this.#units.length < count) {
      this.wipe()
      this.#units = new Uint16Array(count)
    }
    const high = this.#isBigEndian ? 0 : 1
    for (let i = 0; i < count; i++) this.#units[i] = (bytes[2 * i + high] << 8) | bytes[2 * i + 1 - high]
    return this.#units.subarray(0, count)
  }

  wipe(): void {
    this.#units.fill(0)
  }
}
