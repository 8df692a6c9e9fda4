import type { UnitArray } from '../core/basics/input.js'
import { malformedError } from '../core/errors.js'

const BIG_ENDIAN_BOM = 0xfeff
const LITTLE_ENDIAN_BOM = 0xfffe
const BYTES_PER_UNIT = 2

/**
 * Reads the input chunks of a text file, as UTF-16 if it starts with a UTF-16 byte order mark, and otherwise as bytes.
 */
export class TextFileReader {
  /** Whether the file has a UTF-16 byte order mark, which is dropped. This is set before any text is returned. */
  isUtf16 = false
  #isEncodingKnown = false
  #isBigEndian = false
  /** A byte left over from the previous chunk: half of a code unit, or possibly half of the byte order mark. */
  #pendingByte: number | undefined
  #bytesRead = 0
  #joined = new Uint8Array(0)
  #units = new Uint16Array(0)

  constructor(readonly codecName: string) {}

  /** Returns the text in `chunk`. The array is valid until the next call. */
  read(chunk: Uint8Array, isLast: boolean): UnitArray {
    let bytes = this.#prependPendingByte(chunk)
    this.#bytesRead += chunk.length
    if (!this.#isEncodingKnown && (bytes.length >= BYTES_PER_UNIT || isLast)) {
      const mark = (bytes[0] << 8) | bytes[1]
      this.#isEncodingKnown = true
      this.#isBigEndian = mark === BIG_ENDIAN_BOM
      this.isUtf16 = this.#isBigEndian || mark === LITTLE_ENDIAN_BOM
      if (this.isUtf16) bytes = bytes.subarray(BYTES_PER_UNIT)
    }
    if (this.#isEncodingKnown && !this.isUtf16) return bytes

    if (bytes.length % BYTES_PER_UNIT !== 0) {
      const position = Math.floor(this.#bytesRead / BYTES_PER_UNIT)
      const reason = 'the text ends in the middle of a UTF-16 code unit'
      if (isLast) throw malformedError({ subject: this.codecName, code: 'INVALID_LENGTH', position, reason })
      this.#pendingByte = bytes[bytes.length - 1]
    }
    return this.#toCodeUnits(bytes)
  }

  wipe(): void {
    this.#pendingByte = undefined
    this.#joined.fill(0)
    this.#units.fill(0)
  }

  #prependPendingByte(chunk: Uint8Array): Uint8Array {
    if (this.#pendingByte === undefined) return chunk
    this.#joined.fill(0)
    this.#joined = new Uint8Array(1 + chunk.length)
    this.#joined[0] = this.#pendingByte
    this.#joined.set(chunk, 1)
    this.#pendingByte = undefined
    return this.#joined
  }

  #toCodeUnits(bytes: Uint8Array): Uint16Array {
    const count = Math.floor(bytes.length / BYTES_PER_UNIT)
    if (this.#units.length < count) {
      this.#units.fill(0)
      this.#units = new Uint16Array(count)
    }
    const units = this.#units
    const [high, low] = this.#isBigEndian ? [0, 1] : [1, 0]
    for (let i = 0, offset = 0; i < count; i++, offset += BYTES_PER_UNIT)
      units[i] = (bytes[offset + high] << 8) | bytes[offset + low]
    return units.subarray(0, count)
  }
}
