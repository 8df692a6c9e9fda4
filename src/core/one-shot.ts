import { type Direction, textFor, wrongSize } from './engine.js'
import { type Bytes, type DataInput, type TextInput, toBytes, type Units } from './input.js'
import { allocate, borrow, copyOf, giveBack, stringOf } from './scratch.js'

/** Without line breaks, no built-in codec turns a short input into more than this, so its size need not be asked. */
const SHORT_INPUT = 128
const SHORT_OUTPUT = 1024

/** Converts all of `source` in scratch memory, and returns what `finish` makes of it. */
export function convert<T>(
  direction: Direction,
  source: TextInput,
  finish: (units: Units, count: number) => T,
  isWide?: boolean,
): T {
  const pump = direction.idle ?? direction.newPump()
  direction.idle = undefined
  pump.load(source, true)
  const size = pump.kernel && !pump.lines && pump.end <= SHORT_INPUT ? SHORT_OUTPUT : direction.sizeOf(source)
  // A long array is made in place, if its size is likely to be exact.
  const isInPlace = finish === copyOf && size > SHORT_OUTPUT && !direction.fellShort
  const target = isInPlace ? allocate(size, true) : borrow(size, isWide)
  let result: unknown
  try {
    const count = pump.fill(target, size)
    if (pump.hasMore) throw wrongSize(direction)
    // Only our own feeds are known to be as good as new after a message.
    if (pump.kernel) direction.idle = pump
    if (size > SHORT_OUTPUT) direction.fellShort = count < size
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
