import type { Tier } from '../../core/basics/backend.js'
import { narrow } from '../../core/basics/narrow.js'
import { copyOf, stringOf } from '../../core/basics/scratch.js'
import { type Cursor, noteRun } from '../../core/pump/kernel.js'
import type { BitQueue, Scheme } from '../../core/pump/scheme.js'
import { type DecodeShortcut, type EncodeShortcut, lending, type Take } from '../../core/pump/shortcut.js'
import { digitsEnd, plainSize } from '../plain-size.js'
import { moduleFor, SEPARATOR_SIZE, type SimdModule } from './module.js'

/** Below this many units, JavaScript is faster. */
const SHORTEST = 48
const VECTOR_SIZE = 16

/** A longer text is often wrapped, and would be read twice. */
const LONGEST_WHOLE_TEXT = 2048
/** The time is quadratic here, so BigInt takes over past this many digits. */
const LONGEST_NUMBER = 1024

function begin(scheme: Scheme, { at, end }: Cursor, queue: BitQueue | undefined): SimdModule | null {
  if (end - at < SHORTEST) return null
  const module = moduleFor(scheme, end - at)
  if (queue) module?.queue.set([queue.bits, queue.count, queue.lastPair])
  return module
}

function end(module: SimdModule, cursor: Cursor, queue: BitQueue | undefined): void {
  if (queue) {
    queue.bits = module.queue[0]
    queue.count = module.queue[1]
    queue.lastPair = module.queue[2]
  }
  if (cursor.wipes) module.wipe()
}

function takeOutput(output: Uint8Array, length: number, cursor: Cursor): void {
  cursor.target.set(output.subarray(0, length), cursor.written)
  cursor.written += length
}

function encode(scheme: Scheme, cursor: Cursor<Uint8Array>, queue?: BitQueue): void {
  const { lines } = cursor
  const separator = lines ? lines.separator : ''
  if (separator.length > SEPARATOR_SIZE) return
  const module = begin(scheme, cursor, queue)
  if (!module) return
  const { groupBytes, groupChars } = scheme
  const { block, input, output } = module
  for (let i = 0; i < separator.length; i++) module.separator[i] = separator.charCodeAt(i)
  while (cursor.end - cursor.at >= SHORTEST) {
    const room = Math.min(cursor.limit - cursor.written, output.length)
    const chars = Math.min(lines ? lines.capacity(room) : room, block)
    const bytes = Math.min(cursor.end - cursor.at, block)
    const length = Math.floor(Math.min(chars / groupChars, bytes / groupBytes)) * groupBytes
    if (length < VECTOR_SIZE) break
    input.set(cursor.source.subarray(cursor.at, cursor.at + length))
    cursor.at += length
    const width = lines?.width ?? block
    const firstLine = width - (lines?.column ?? 0)
    const count = module.encode(length, Math.min(block, firstLine), Math.min(block, width), separator.length)
    takeOutput(output, lines ? lines.pass(count) : count, cursor)
  }
  end(module, cursor, queue)
}

function decode(scheme: Scheme, cursor: Cursor, queue?: BitQueue): void {
  const module = begin(scheme, cursor, queue)
  if (!module) return
  const { block, input, output } = module
  for (let goesOn = true; goesOn; ) {
    const room = Math.min(cursor.limit - cursor.written, 2 * block)
    const fitting = Math.floor(room / scheme.groupBytes) * scheme.groupChars
    const length = Math.min(cursor.end - cursor.at, fitting, block, cursor.runLength)
    if (length < SHORTEST) break
    // One number carries both counts, in 16 bits each.
    const counts = module.decode(narrow(cursor.source, cursor.at, length, input), room)
    const read = counts >> 16
    takeOutput(output, counts & 0xffff, cursor)
    cursor.at += read
    goesOn = noteRun(cursor, length, read)
  }
  end(module, cursor, queue)
}

function lendOutput<T>(module: SimdModule, count: number, wipes: boolean, take: Take<T>): T | undefined {
  try {
    return count < 0 ? undefined : take(module.output, count)
  } finally {
    if (wipes) module.wipe()
  }
}

function encodeShortcut(scheme: Scheme): EncodeShortcut {
  return lending(stringOf, (data, take) => {
    const { length } = data
    const module = moduleFor(scheme, length)
    if (!module || length > module.input.length) return undefined
    if (Math.ceil(length / scheme.groupBytes) * scheme.groupChars > module.output.length) return undefined
    module.input.set(data)
    return lendOutput(module, module.encodeWhole(length), scheme.wipes, take)
  })
}

function decodeShortcut(scheme: Scheme, standIn: DecodeShortcut | undefined): DecodeShortcut {
  const isNumber = scheme.family === 'number'
  const longest = isNumber ? LONGEST_NUMBER : LONGEST_WHOLE_TEXT
  return lending(copyOf, (text, take) => {
    const { length } = text
    const module = length <= longest ? moduleFor(scheme, length) : null
    if (!module) return standIn?.lend(text, take)
    const end = isNumber ? length : digitsEnd(scheme, text)
    const count = module.decodeWhole(narrow(text, 0, length, module.input), end)
    return lendOutput(module, isNumber || count < 0 ? count : plainSize(scheme, text, end, count), scheme.wipes, take)
  })
}

/** The WebAssembly kernels. They are compiled once enough input has come. */
export function simdTier(scheme: Scheme, standIn?: DecodeShortcut): Tier {
  const { family } = scheme
  return {
    encodeRun: (cursor, queue) => encode(scheme, cursor, queue),
    decodeRun: (cursor, queue) => decode(scheme, cursor, queue),
    encodeShortcut: family === 'bits' ? encodeShortcut(scheme) : undefined,
    decodeShortcut: family === 'bits' || family === 'number' ? decodeShortcut(scheme, standIn) : undefined,
  }
}
