import type { UnitArray } from '../core/basics/input.js'
import { malformedError } from '../core/errors.js'

const BIG_ENDIAN_MARK = 0xfeff
const LITTLE_ENDIAN_MARK = 0xfffe
const BYTES_PER_UNIT = 2

/** Reads the chunks of a text file: as UTF-16 if it opens with that byte order mark, and otherwise as bytes. */
export class TextFileReader {
  /** Once text has come, whether it is UTF-16. Its mark is left out. */
  isUtf16 = false
  #isKnown = false
  #isBigEndian = false
  /** Half a code unit, or a first byte that may be half the mark. */
  #held: number | undefined
  #length = 0
  #joined = new Uint8Array(0)
  #units = new Uint16Array(0)

  constructor(readonly codecName: string) {}

  /** The text of this chunk. It is valid until the next call. */
  read(chunk: Uint8Array, isLast: boolean): UnitArray {
    let bytes = this.#afterHeld(chunk)
    this.#length += chunk.length
    if (!this.#isKnown && (bytes.length >= BYTES_PER_UNIT || isLast)) {
      const mark = (bytes[0] << 8) | bytes[1]
      this.#isKnown = true
      this.#isBigEndian = mark === BIG_ENDIAN_MARK
      this.isUtf16 = this.#isBigEndian || mark === LITTLE_ENDIAN_MARK
      if (this.isUtf16) bytes = bytes.subarray(BYTES_PER_UNIT)
    }
    if (this.#isKnown && !this.isUtf16) return bytes

    if (bytes.length % BYTES_PER_UNIT !== 0) {
      const position = Math.floor(this.#length / BYTES_PER_UNIT)
      if (isLast)
        throw malformedError({
          subject: this.codecName,
          code: 'INVALID_LENGTH',
          position,
          reason: 'half a UTF-16 character',
        })
      this.#held = bytes[bytes.length - 1]
    }
    return this.#unitsOf(bytes)
  }

  wipe(): void {
    this.#held = undefined
    this.#joined.fill(0)
    this.#units.fill(0)
  }

  #afterHeld(chunk: Uint8Array): Uint8Array {
    if (this.#held === undefined) return chunk
    this.#joined.fill(0)
    this.#joined = new Uint8Array(1 + chunk.length)
    this.#joined[0] = this.#held
    this.#joined.set(chunk, 1)
    this.#held = undefined
    return this.#joined
  }

  #unitsOf(bytes: Uint8Array): Uint16Array {
    const count = Math.floor(bytes.length / BYTES_PER_UNIT)
    if (this.#units.length < count) {
      this.#units.fill(0)
      this.#units = new Uint16Array(count)
    }
    const units = this.#units
    const [high, low] = this.#isBigEndian ? [0, 1] : [1, 0]
    for (let i = 0, at = 0; i < count; i++, at += BYTES_PER_UNIT) units[i] = (bytes[at + high] << 8) | bytes[at + low]
    return units.subarray(0, count)
  }
}
