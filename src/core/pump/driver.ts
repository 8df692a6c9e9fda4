// Everything that runs a pump comes through here. It borrows and wipes the memory, and abandons a pump that is cut short.
import type { Bytes, TextInput, Units } from '../basics/input.js'
import { allocate, borrow, copyOf, giveBack } from '../basics/scratch.js'
import { type Direction, wrongSize } from './direction.js'
import type { Needs, Pump } from './pump.js'
import type { Take } from './shortcut.js'

/** The most that a stream puts out at once, and that a helper converts at once on the way to somewhere else. */
export const PIECE_SIZE = 1 << 16

/** Runs the pump into scratch memory, and returns what `take` makes of up to `size` units of output. */
function nextPiece<T>(pump: Pump, size: number, take: Take<T>): T {
  const { unitSize } = pump
  const scratch = borrow(size * unitSize)
  const target = unitSize > 1 ? new Uint16Array(scratch.buffer, 0, size) : scratch
  try {
    return take(target, pump.fill(target, size))
  } finally {
    giveBack(scratch, pump.config.backFillBuffers ? pump.written * unitSize : 0)
  }
}

/** Converts a whole message in scratch memory, and returns what `take` makes of it. */
export function pumpAndTake<T>(direction: Direction, source: TextInput, take: Take<T>, needs?: Needs): T {
  const size = direction.sizeOf(source)
  const pump = direction.open(needs)
  try {
    pump.load(source, true)
    const result = nextPiece(pump, size, (units, count) => {
      if (pump.hasMore) throw wrongSize(direction)
      return take(units, count)
    })
    direction.recycle(pump)
    return result
  } catch (error) {
    pump.abandon()
    throw error
  }
}

/** Past this size an array is cheaper made in place than copied, if its size is likely to be exact. */
const LONGEST_COPIED = 1024

/** The directions whose last long result was shorter than predicted, as that of wrapped text is. */
const fellShort = /* @__PURE__ */ new WeakSet<Direction>()

/** Converts a whole message into a new array of bytes. */
export function pumpToArray(direction: Direction, source: TextInput, needs?: Needs): Bytes {
  if (source.length <= LONGEST_COPIED) return pumpAndTake(direction, source, copyOf, needs)
  const size = direction.sizeOf(source)
  const result = fellShort.has(direction)
    ? pumpAndTake(direction, source, copyOf, needs)
    : pumpInPlace(direction, source, size, needs)
  if (result.length < size) fellShort.add(direction)
  else fellShort.delete(direction)
  return result
}

function pumpInPlace(direction: Direction, source: TextInput, size: number, needs: Needs | undefined): Bytes {
  const target = allocate(size, true)
  const pump = direction.open(needs)
  let result: Bytes | undefined
  try {
    pump.load(source, true)
    const count = pump.fill(target, size)
    if (pump.hasMore) throw wrongSize(direction)
    result = count === size ? target : copyOf(target, count)
    direction.recycle(pump)
    return result
  } finally {
    if (result !== target && direction.wipes) target.fill(0, 0, pump.written)
    if (!result) pump.abandon()
  }
}

/** The pump is abandoned if it throws, or if the reader stops early. */
function* drive<T>(pump: Pump, chunk: TextInput, isLast: boolean, next: () => T): Generator<T, void> {
  let isDone = false
  try {
    pump.load(chunk, isLast)
    while (pump.hasMore) {
      const piece = next()
      if (pump.written > 0) yield piece
    }
    isDone = true
  } finally {
    if (!isDone) pump.abandon()
  }
}

/** Converts one chunk of a message in constant memory, and yields what `take` makes of each piece. None is empty. */
export function piecesOf<T>(
  pump: Pump,
  chunk: TextInput,
  isLast: boolean,
  take: Take<T>,
  size: number = PIECE_SIZE,
): Generator<T, void> {
  return drive(pump, chunk, isLast, () => nextPiece(pump, size, take))
}

/** Converts a whole message in constant memory, and lends `take` one piece after another. */
export function forEachPiece(direction: Direction, source: TextInput, take: Take<void>, needs?: Needs): void {
  const pump = direction.open(needs)
  for (const _ of piecesOf(pump, source, true, take));
  direction.recycle(pump)
}

/** Gives the caller's memory for the next piece, which is not empty and is the caller's to wipe. */
export type Room = () => Units

/** The same with no copy: each piece is written at the start of `room()`, and its length is yielded. */
export function piecesIn(pump: Pump, chunk: TextInput, isLast: boolean, room: Room): Generator<number, void> {
  return drive(pump, chunk, isLast, () => {
    const target = room()
    // The pump refuses an array that has been detached, and so is empty.
    return pump.fill(target, Math.max(1, target.length))
  })
}
