import type { Direction } from './engine.js'
import { type Bytes, type DataInput, type TextInput, toBytes, type Units } from './input.js'
import { allocate, borrow, copyOf, giveBack, stringOf } from './scratch.js'

/** Converts all of `source` into `target[0..size)`, and returns the count. */
function pumpAll(direction: Direction, source: TextInput, target: Units, size: number): number {
  const pump = direction.idle ?? direction.newPump()
  direction.idle = undefined
  try {
    pump.load(source, true)
    const count = pump.fill(target, size)
    if (pump.hasMore) throw direction.wrongSize(size)
    // Only our own feeds are known to be as good as new after a message.
    if (pump.driver.kernel) {
      pump.reset()
      direction.idle = pump
    }
    return count
  } catch (error) {
    if (direction.wipes) target.fill(0, 0, pump.written)
    pump.abandon()
    throw error
  }
}

/** Converts all of `source` in scratch memory, and returns what `finish` makes of it. */
export function convert<T>(
  direction: Direction,
  source: TextInput,
  size: number,
  isWide: boolean,
  finish: (units: Units, count: number) => T,
): T {
  const scratch = borrow(size, isWide)
  let count = 0
  try {
    count = pumpAll(direction, source, scratch, size)
    return finish(scratch, count)
  } finally {
    giveBack(scratch, direction.wipes ? count : 0)
  }
}

/** Converts straight into the result where `size` is likely to be exact. */
export function convertToBytes(direction: Direction, source: TextInput, size: number): Bytes {
  const result = allocate(size)
  const count = pumpAll(direction, source, result, size)
  if (count === size) return result
  try {
    return copyOf(result, count)
  } finally {
    if (direction.wipes) result.fill(0, 0, count)
  }
}

/** Calls `use` with the bytes of `data`, and wipes them afterwards if they are our own copy of a string. */
export function withBytes<T>(
  encoding: Direction,
  data: DataInput,
  use: (encoding: Direction, bytes: Uint8Array) => T,
): T {
  const bytes = toBytes(data, encoding.name)
  try {
    return use(encoding, bytes)
  } finally {
    if (typeof data === 'string' && encoding.wipes) bytes.fill(0)
  }
}

function bytesToString(encoding: Direction, bytes: Uint8Array): string {
  encoding.idle ??= encoding.newPump()
  return (
    encoding.idle.driver.stringKernel?.(bytes) ??
    convert(encoding, bytes, encoding.config.encodeOutMaxSize(bytes.length), encoding.isWide, stringOf)
  )
}

export function encodeAll(encoding: Direction, data: DataInput): string {
  return withBytes(encoding, data, bytesToString)
}

export function decodeAll(decoding: Direction, text: TextInput): Bytes {
  return convertToBytes(decoding, text, decoding.config.decodeOutMaxSizeOrFail(decoding.checkText(text)))
}
