import { Buffer } from 'node:buffer'
import { StringDecoder } from 'node:string_decoder'
import type { UnitArray } from '../../core/basics/input.js'
import { malformedError } from '../../core/errors.js'
import type { NextOutputBuffer } from '../../core/pump/driver.js'
import {
  ESCAPE_LENGTH,
  NUMBER_SIGN,
  PERCENT_SIGN,
  percentDecode,
  removeTabsAndLineBreaks,
  trimmedLength,
} from '../../formats/data-url/unescape.js'
import type { TextReader } from './text-reader.js'

/** Spaces and controls are data unless they end the URL, so they have to be held. */
const LONGEST_LAST_RUN = 65536

/** Reads the body of a data URL that is not Base64, in constant memory. */
export class PercentReader implements TextReader {
  readonly #utf16 = new StringDecoder('utf16le')
  /** The end of the text so far, while its meaning depends on what follows. */
  #held: Uint8Array = new Uint8Array(0)
  #isInFragment = false
  #position: number

  constructor(offset: number) {
    this.#position = offset
  }

  *read(text: UnitArray, isLast: boolean, room: NextOutputBuffer): Generator<number, void> {
    this.#position += text.length
    if (this.#isInFragment) return
    const joined = Buffer.concat([this.#held, this.#bytesOf(text, isLast)])
    const fragment = joined.indexOf(NUMBER_SIGN)
    this.#isInFragment = fragment >= 0
    const bytes = joined.subarray(0, removeTabsAndLineBreaks(joined, fragment < 0 ? joined.length : fragment))
    const end = this.#isInFragment ? bytes.length : this.#endOfData(bytes, isLast)
    this.#held = bytes.subarray(end)
    for (let data = bytes.subarray(0, percentDecode(bytes, end)); data.length > 0; ) {
      const target = room()
      const piece = data.subarray(0, target.length)
      target.set(piece)
      data = data.subarray(piece.length)
      yield piece.length
    }
  }

  #bytesOf(text: UnitArray, isLast: boolean): Uint8Array {
    if (text instanceof Uint8Array) return text
    const bytes = Buffer.from(text.buffer, text.byteOffset, text.byteLength)
    return new TextEncoder().encode(isLast ? this.#utf16.end(bytes) : this.#utf16.write(bytes))
  }

  /** How many of the bytes are sure to be data, and do not end in half an escape. */
  #endOfData(bytes: Uint8Array, isLast: boolean): number {
    const end = trimmedLength(bytes)
    const isRunTooLong = bytes.length - end > LONGEST_LAST_RUN
    if (isRunTooLong && isLast) {
      const reason = 'over 65,536 spaces and controls end the data URL'
      throw malformedError({ subject: 'Data URL', code: 'INVALID_LENGTH', position: this.#position, reason })
    }
    if (isRunTooLong) return bytes.length - LONGEST_LAST_RUN - 1
    if (isLast || end < bytes.length) return end
    const start = Math.max(0, end - (ESCAPE_LENGTH - 1))
    const percent = bytes.indexOf(PERCENT_SIGN, start)
    return percent < 0 ? end : percent
  }
}
