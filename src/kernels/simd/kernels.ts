import { host } from '../../core/host.js'
import { type Bytes, type TextInput, unitAt } from '../../core/input.js'
import type { Cursor } from '../../core/kernel.js'
import type { Scheme } from '../scheme.js'
import { simd } from '../tiers.js'
import { moduleFor, type SimdModule } from './module.js'

let encoder: TextEncoder | undefined

/** The Node entry swaps in a faster one. */
export const narrowing = {
  /**
   * Writes one byte for each character, up to and including the first that is not ASCII, whose byte must not be
   * ASCII either. Returns the count of bytes written.
   */
  write(text: string, target: Uint8Array): number {
    if (typeof TextEncoder !== 'function') return writeUnits(text, 0, text.length, target)
    encoder ??= new TextEncoder()
    return encoder.encodeInto(text, target).written
  },
}

function writeUnits(text: TextInput, start: number, count: number, target: Uint8Array): number {
  for (let i = 0; i < count; i++) target[i] = Math.min(unitAt(text, start + i), 0xff)
  return count
}

function writeInput(source: TextInput, start: number, count: number, input: Uint8Array): number {
  if (typeof source === 'string') {
    return narrowing.write(source.slice(start, start + count), input)
  }
  if (source.BYTES_PER_ELEMENT > 1) return writeUnits(source, start, count, input)
  input.set(count === source.length ? source : source.subarray(start, start + count))
  return count
}

function takeOutput(output: Uint8Array, length: number, cursor: Cursor): void {
  cursor.target.set(output.subarray(0, length), cursor.written)
  cursor.written += length
}

/** Below this many units, JavaScript is faster. */
const SHORTEST = 48

function begin(scheme: Scheme, { at, end }: Cursor): SimdModule | null {
  if (end - at < SHORTEST) return null
  const module = moduleFor(scheme, end - at)
  const { queue } = scheme
  if (queue) module?.queue.set([queue.bits, queue.count, queue.lastPair])
  return module
}

function end({ queue }: Scheme, cursor: Cursor, module: SimdModule): void {
  if (queue) {
    queue.bits = module.queue[0]
    queue.count = module.queue[1]
    queue.lastPair = module.queue[2]
  }
  if (cursor.wipes) module.wipe()
}

function encode(scheme: Scheme, cursor: Cursor): void {
  const { lines } = cursor
  const separator = lines ? lines.separator : ''
  // A separator is written as one vector.
  const module = separator.length <= 16 && begin(scheme, cursor)
  if (!module) return
  const { groupBytes, groupChars } = scheme
  const { block, input, output } = module
  for (let i = 0; i < separator.length; i++) module.separator[i] = separator.charCodeAt(i)
  while (cursor.end - cursor.at >= SHORTEST) {
    const room = Math.min(cursor.limit - cursor.written, output.length)
    const chars = Math.min(lines ? lines.capacity(room) : room, block)
    const length =
      Math.min((chars / groupChars) | 0, (Math.min(cursor.end - cursor.at, block) / groupBytes) | 0) * groupBytes
    if (length < 16) break
    cursor.at += writeInput(cursor.source, cursor.at, length, input)
    if (lines) {
      const firstLine = Math.min(block, lines.width - lines.column)
      takeOutput(
        output,
        lines.pass(module.encode(length, firstLine, Math.min(block, lines.width), separator.length)),
        cursor,
      )
    } else takeOutput(output, module.encode(length, block, block, 0), cursor)
  }
  end(scheme, cursor, module)
}

function decode(scheme: Scheme, cursor: Cursor): void {
  const module = begin(scheme, cursor)
  if (!module) return
  const { block, input, output } = module
  for (;;) {
    const room = Math.min(cursor.limit - cursor.written, 2 * block)
    const length = Math.min(cursor.end - cursor.at, ((room / scheme.groupBytes) | 0) * scheme.groupChars, block)
    if (length < SHORTEST) break
    const counts = module.decode(writeInput(cursor.source, cursor.at, length, input), room)
    takeOutput(output, counts & 0xffff, cursor)
    cursor.at += counts >> 16
    // After so little, it has met something that it does not know.
    if (counts >> 16 < length / 16) break
  }
  end(scheme, cursor, module)
}

/** A longer text is often wrapped, and would be read twice. */
const LONGEST_WHOLE_TEXT = 2048

function encodeMessage(scheme: Scheme, data: Uint8Array, wipes: boolean): string | undefined {
  const { length } = data
  const module = moduleFor(scheme, length)
  if (!module || length > module.input.length) return undefined
  if (Math.ceil(length / scheme.groupBytes) * scheme.groupChars > module.output.length) return undefined
  module.input.set(data)
  const text = host.makeString(module.output, module.encodeWhole(length))
  if (wipes) module.wipe()
  return text
}

/** Copying a view is the cheapest way to a new array, and IDs come in few lengths. */
const outputViews: Uint8Array[] = []

function copyOutput({ output }: SimdModule, count: number): Bytes {
  if (count > 64) return output.slice(0, count) as Bytes
  outputViews[count] ??= output.subarray(0, count)
  return new Uint8Array(outputViews[count])
}

function decodeMessage(scheme: Scheme, text: TextInput, wipes: boolean): Bytes | undefined {
  const { length } = text
  const module = length <= LONGEST_WHOLE_TEXT && moduleFor(scheme, length)
  if (!module) return undefined
  const written = writeInput(text, 0, length, module.input)
  const count = module.decodeWhole(written)
  const bytes = count < 0 || written !== length ? undefined : copyOutput(module, count)
  if (wipes) module.wipe()
  return bytes
}

/** Puts the kernels to work. They are compiled at the first large input. */
export function useSimd(): void {
  Object.assign(simd, { encode, decode, encodeMessage, decodeMessage })
}
