// A whole message in one call: by its shortcut if that will take it, and otherwise through the pump.
import { viewOf, withUtf8 } from '../basics/data.js'
import type { Bytes, DataInput, TextInput } from '../basics/input.js'
import { stringOf } from '../basics/scratch.js'
import { tooLarge } from '../errors.js'
import type { DecodePump } from './decode-pump.js'
import { type Direction, textFor } from './direction.js'
import { pumpAndTake, pumpToArray } from './driver.js'
import type { EncodePump } from './encode-pump.js'

export type Encoding = Direction<EncodePump, Uint8Array, string>
export type Decoding = Direction<DecodePump, TextInput, Bytes>

/** No engine's longest string is shorter. */
const SURELY_FITS = 2 ** 27

/** Refuses data before any work is done on it, if its text is sure to be longer than the engine's longest string. */
function checkStringSize({ builtIn }: Encoding, byteCount: number): void {
  const size = builtIn?.leastEncodedSize(byteCount) ?? 0
  try {
    // An engine makes this of shared halves, at no cost.
    if (size > SURELY_FITS) 'ab'.repeat(size / 2).concat('a'.repeat(size % 2))
  } catch {
    throw tooLarge(size)
  }
}

/** Shorter data is not worth the check: whatever becomes of it is quick. */
const SHORTEST_CHECKED = 1 << 16

function encodeBytes(encoding: Encoding, bytes: Uint8Array): string {
  if (bytes.length >= SHORTEST_CHECKED) checkStringSize(encoding, bytes.length)
  return encoding.shortcut.make(bytes) ?? pumpAndTake(encoding, bytes, stringOf)
}

export function encodeMessage(encoding: Encoding, data: DataInput): string {
  if (typeof data !== 'string') return encodeBytes(encoding, viewOf(data))
  if (data.length >= SHORTEST_CHECKED) checkStringSize(encoding, data.length)
  return withUtf8(encoding, data, (bytes) => encodeBytes(encoding, bytes))
}

export function decodeMessage(decoding: Decoding, text: TextInput): Bytes {
  const source = textFor(decoding, text)
  return decoding.shortcut.make(source) ?? pumpToArray(decoding, source)
}
