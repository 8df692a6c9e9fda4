import { type Direction, textFor, wrongSize } from './engine.js'
import { type Bytes, type DataInput, type TextInput, toBytes, type Units } from './input.js'
import { allocate, borrow, copyOf, giveBack, stringOf } from './scratch.js'

/** Converts all of `source` in scratch memory, and returns what `finish` makes of it. */
export function convert<T>(
  direction: Direction,
  source: TextInput,
  finish: (units: Units, count: number) => T,
  isWide?: boolean,
): T {
  const pump = direction.idle ?? direction.newPump()
  direction.idle = undefined
  const size = direction.sizeOf(source)
  // Past 1 KiB an array is cheaper made in place than copied, if its size is likely to be exact.
  const isInPlace = finish === copyOf && size > 1024 && !direction.fellShort
  const target = isInPlace ? allocate(size, true) : borrow(size, isWide)
  let result: unknown
  try {
    pump.load(source, true)
    const count = pump.fill(target, size)
    if (pump.hasMore) throw wrongSize(direction)
    // Only our own feeds are known to be as good as new after a message.
    if (pump.kernel) direction.idle = pump
    direction.fellShort = count < size
    result = isInPlace && count === size ? target : finish(target, count)
    return result as T
  } finally {
    if (result !== target) giveBack(target, pump.wipes ? pump.written : 0)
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

function shortcut(direction: Direction, input: TextInput): unknown {
  direction.idle ??= direction.newPump()
  try {
    return direction.idle.wholeKernel?.(input as never, direction.wipes)
  } catch {
    // Whatever the engine refused, the pump either does or explains.
    return undefined
  }
}

function bytesToString(encoding: Direction, bytes: Uint8Array): string {
  return (shortcut(encoding, bytes) as string) || convert(encoding, bytes, stringOf, encoding.isWide)
}

export function encodeAll(encoding: Direction, data: DataInput): string {
  return withBytes(encoding, data, bytesToString)
}

export function decodeAll(decoding: Direction, text: TextInput): Bytes {
  return (shortcut(decoding, textFor(decoding, text)) as Bytes) || convert(decoding, text, copyOf)
}
