// A whole message in one call: by its shortcut if that will take it, and otherwise through the pump.
import { viewOf, withUtf8 } from '../basics/data.js'
import type { Bytes, DataInput, TextInput, Units } from '../basics/input.js'
import { allocate, borrow, copyOf, giveBack, stringOf } from '../basics/scratch.js'
import { tooLarge } from '../errors.js'
import type { DecodePump } from './decode-pump.js'
import { type Direction, textFor, wrongSize } from './direction.js'
import type { EncodePump } from './encode-pump.js'
import type { Take } from './kernel.js'
import type { Pump } from './pump.js'

export type Encoding = Direction<EncodePump, string>
export type Decoding = Direction<DecodePump, Bytes>

/** Converts all of `source` into `target[0..size)`, and returns the count. */
function pumpAll(direction: Direction, pump: Pump, source: TextInput, target: Units, size: number): number {
  try {
    pump.load(source, true)
    const count = pump.fill(target, size)
    if (pump.hasMore) throw wrongSize(direction)
    direction.recycle(pump)
    return count
  } catch (error) {
    if (pump.wipes) target.fill(0, 0, pump.written)
    pump.abandon()
    throw error
  }
}

/** Converts all of `source` with `pump` in scratch memory, and returns what `take` makes of it. */
export function pumpAndTake<T>(direction: Direction, pump: Pump, source: TextInput, take: Take<T>): T {
  const size = direction.sizeOf(source)
  const unitSize = pump.hasWideOutput ? 2 : 1
  const scratch = borrow(size * unitSize)
  const target = pump.hasWideOutput ? new Uint16Array(scratch.buffer, 0, size) : scratch
  let count = 0
  try {
    count = pumpAll(direction, pump, source, target, size)
    return take(target, count)
  } finally {
    giveBack(scratch, direction.wipes ? count * unitSize : 0)
  }
}

/** Lends the whole result to `take`, which must not return `undefined`. */
export function lend<T>(direction: Direction, source: TextInput, take: Take<T>): T {
  return direction.shortcut.lend?.(source, take) ?? pumpAndTake(direction, direction.open(), source, take)
}

/** Past this size an array is cheaper made in place than copied, if its size is likely to be exact. */
const LONGEST_COPIED = 1024

/** The directions whose last long result was shorter than predicted, as that of wrapped text is. */
const fellShort = /* @__PURE__ */ new WeakSet<Direction>()

/** Converts all of `source` with `pump` into a new array of bytes. */
export function pumpToArray(direction: Direction, pump: Pump, source: TextInput): Bytes {
  if (source.length <= LONGEST_COPIED) return pumpAndTake(direction, pump, source, copyOf)

  const size = direction.sizeOf(source)
  let result: Bytes
  if (fellShort.has(direction)) result = pumpAndTake(direction, pump, source, copyOf)
  else {
    const target = allocate(size, true)
    const count = pumpAll(direction, pump, source, target, size)
    result = count === size ? target : copyOf(target, count)
    if (result !== target && direction.wipes) target.fill(0)
  }
  if (result.length < size) fellShort.add(direction)
  else fellShort.delete(direction)
  return result
}

/** No engine's longest string is shorter. */
const SURELY_FITS = 2 ** 27

/** Refuses data before any work is done on it, if its text is sure to be longer than the engine's longest string. */
function checkStringSize({ builtIn }: Encoding, byteCount: number): void {
  const size = builtIn?.leastEncodedSize(byteCount) ?? 0
  try {
    // An engine makes this of shared halves, at no cost.
    if (size > SURELY_FITS) 'ab'.repeat(size / 2)
  } catch {
    throw tooLarge(size)
  }
}

/** Shorter data is not worth the check: whatever becomes of it is quick. */
const SHORTEST_CHECKED = 1 << 16

function encodeBytes(encoding: Encoding, bytes: Uint8Array): string {
  if (bytes.length >= SHORTEST_CHECKED) checkStringSize(encoding, bytes.length)
  return encoding.shortcut.make?.(bytes) ?? lend(encoding, bytes, stringOf)
}

export function encodeMessage(encoding: Encoding, data: DataInput): string {
  if (typeof data !== 'string') return encodeBytes(encoding, viewOf(data))
  if (data.length >= SHORTEST_CHECKED) checkStringSize(encoding, data.length)
  return withUtf8(encoding, data, (bytes) => encodeBytes(encoding, bytes))
}

export function decodeByShortcut({ shortcut }: Decoding, source: TextInput): Bytes | undefined {
  return shortcut.make ? shortcut.make(source) : shortcut.lend?.(source, copyOf)
}

export function decodeMessage(decoding: Decoding, text: TextInput): Bytes {
  const source = textFor(decoding, text)
  return decodeByShortcut(decoding, source) ?? pumpToArray(decoding, decoding.open(), source)
}
