import { copyAsAscii } from '../../core/basics/ascii-copy.js'
import type { BitBuffer, CodecTables } from '../../core/pump/codec-tables.js'
import type { DecodeShortcut, EncodeShortcut, FastPath, ResultCallback } from '../../core/pump/fast-path.js'
import { adjustRunLength, type Cursor } from '../../core/pump/kernel.js'
import { canonicalDecodedSize, digitsEnd } from '../canonical-size.js'
import { moduleFor, SEPARATOR_SIZE, type SimdModule } from './module.js'

/** Below this many units, JavaScript is faster. */
const SHORTEST = 48
const VECTOR_SIZE = 16

/** A longer text is often wrapped, and would be read twice. */
const LONGEST_WHOLE_TEXT = 2048
/** The time is quadratic here, so BigInt takes over past this many digits. */
const LONGEST_NUMBER = 1024

function begin(tables: CodecTables, { offset, end }: Cursor, queue: BitBuffer | undefined): SimdModule | null {
  if (end - offset < SHORTEST) return null
  const module = moduleFor(tables, end - offset)
  if (queue) module?.queue.set([queue.bits, queue.count, queue.lastPair])
  return module
}

function end(module: SimdModule, cursor: Cursor, queue: BitBuffer | undefined): void {
  if (queue) {
    queue.bits = module.queue[0]
    queue.count = module.queue[1]
    queue.lastPair = module.queue[2]
  }
  if (cursor.shouldWipe) module.wipe()
}

function takeOutput(output: Uint8Array, length: number, cursor: Cursor): void {
  cursor.target.set(output.subarray(0, length), cursor.written)
  cursor.written += length
}

function encode(tables: CodecTables, cursor: Cursor<Uint8Array>, queue?: BitBuffer): void {
  const { lines } = cursor
  const separator = lines ? lines.separator : ''
  if (separator.length > SEPARATOR_SIZE) return
  const module = begin(tables, cursor, queue)
  if (!module) return
  const { groupBytes, groupChars } = tables
  const { block, input, output } = module
  for (let i = 0; i < separator.length; i++) module.separator[i] = separator.charCodeAt(i)
  while (cursor.end - cursor.offset >= SHORTEST) {
    const room = Math.min(cursor.limit - cursor.written, output.length)
    const chars = Math.min(lines ? lines.capacity(room) : room, block)
    const bytes = Math.min(cursor.end - cursor.offset, block)
    const length = Math.floor(Math.min(chars / groupChars, bytes / groupBytes)) * groupBytes
    if (length < VECTOR_SIZE) break
    input.set(cursor.source.subarray(cursor.offset, cursor.offset + length))
    cursor.offset += length
    const width = lines?.width ?? block
    const firstLine = width - (lines?.column ?? 0)
    const count = module.encode(length, Math.min(block, firstLine), Math.min(block, width), separator.length)
    takeOutput(output, lines ? lines.advanceBy(count) : count, cursor)
  }
  end(module, cursor, queue)
}

function decode(tables: CodecTables, cursor: Cursor, queue?: BitBuffer): void {
  const module = begin(tables, cursor, queue)
  if (!module) return
  const { block, input, output } = module
  for (let goesOn = true; goesOn; ) {
    const room = Math.min(cursor.limit - cursor.written, 2 * block)
    const fitting = Math.floor(room / tables.groupBytes) * tables.groupChars
    const length = Math.min(cursor.end - cursor.offset, fitting, block, cursor.maxRunLength)
    if (length < SHORTEST) break
    // One number carries both counts, in 16 bits each.
    const counts = module.decode(copyAsAscii(cursor.source, cursor.offset, length, input), room)
    const read = counts >> 16
    takeOutput(output, counts & 0xffff, cursor)
    cursor.offset += read
    goesOn = adjustRunLength(cursor, length, read)
  }
  end(module, cursor, queue)
}

function lendOutput<T>(
  module: SimdModule,
  count: number,
  shouldWipe: boolean,
  onResult: ResultCallback<T>,
): T | undefined {
  try {
    return count < 0 ? undefined : onResult(module.output, count)
  } finally {
    if (shouldWipe) module.wipe()
  }
}

function encodeShortcut(tables: CodecTables): EncodeShortcut {
  return {
    minLength: 0,
    maxLength: Infinity,
    withResult(data, onResult) {
      const { length } = data
      const module = moduleFor(tables, length)
      if (!module || length > module.input.length) return undefined
      if (Math.ceil(length / tables.groupBytes) * tables.groupChars > module.output.length) return undefined
      module.input.set(data)
      return lendOutput(module, module.encodeWhole(length), tables.shouldWipe, onResult)
    },
  }
}

function decodeShortcut(tables: CodecTables): DecodeShortcut {
  const isNumber = tables.family === 'number'
  return {
    minLength: 0,
    maxLength: isNumber ? LONGEST_NUMBER : LONGEST_WHOLE_TEXT,
    withResult(text, onResult) {
      const { length } = text
      const module = moduleFor(tables, length)
      if (!module) return undefined
      const end = isNumber ? length : digitsEnd(tables, text)
      const count = module.decodeWhole(copyAsAscii(text, 0, length, module.input), end)
      return lendOutput(
        module,
        isNumber || count < 0 ? count : canonicalDecodedSize(tables, text, end, count),
        tables.shouldWipe,
        onResult,
      )
    },
  }
}

/** The WebAssembly kernels. They are compiled once enough input has come. */
export function simdFastPath(tables: CodecTables): FastPath {
  const { family } = tables
  return {
    encodeRun: (cursor, queue) => encode(tables, cursor, queue),
    decodeRun: (cursor, queue) => decode(tables, cursor, queue),
    encodeShortcuts: family === 'bits' ? [encodeShortcut(tables)] : [],
    decodeShortcuts: family === 'bits' || family === 'number' ? [decodeShortcut(tables)] : [],
  }
}
