import { type TextInput, unitAt } from '../../core/input.js'
import type { Cursor } from '../../core/kernel.js'
import { type Scheme, ZERO_DIGIT } from '../scheme.js'
import { simd } from '../tiers.js'
import { type SimdModule, simdModule } from './module.js'

let encoder: TextEncoder | undefined

/** The Node entry swaps in a faster one. */
export const narrowing = {
  /**
   * Writes one byte for each character, up to and including the first that is not ASCII, whose byte must not be
   * ASCII either. It writes no more than `text.length` bytes, and returns the count.
   */
  write(text: string, target: Uint8Array): number {
    if (typeof TextEncoder !== 'function') return writeUnits(text, 0, text.length, target)
    encoder ??= new TextEncoder()
    return encoder.encodeInto(text, target.subarray(0, text.length)).written
  },
}

function writeUnits(text: TextInput, start: number, count: number, target: Uint8Array): number {
  for (let i = 0; i < count; i++) target[i] = Math.min(unitAt(text, start + i), 0xff)
  return count
}

/** Up to this many bytes, a loop is cheaper than the view that `set` needs. */
const SHORT = 64

function writeInput(source: TextInput, start: number, count: number, input: Uint8Array): number {
  if (typeof source === 'string') {
    return narrowing.write(count === source.length ? source : source.slice(start, start + count), input)
  }
  if (source.BYTES_PER_ELEMENT > 1) return writeUnits(source, start, count, input)
  // Bytes past the count do no harm, and wiping covers a few of them.
  if (!start && source.length - count < 16 && source.length <= input.length) input.set(source)
  else input.set(source.subarray(start, start + count))
  return count
}

function takeOutput(output: Uint8Array, length: number, cursor: Cursor): void {
  const { target, written } = cursor
  if (length > SHORT) target.set(output.subarray(0, length), written)
  else for (let i = 0; i < length; i++) target[written + i] = output[i]
  cursor.written = written + length
}

const FAMILIES = ['bits', 'radix', 'pairs', 'basE91']

/** Below this many units, JavaScript is faster. */
const SHORTEST = 24

/** Compiling takes about as long as JavaScript needs for this many units, so it waits until they have come. */
let unitsBeforeCompiling = 4096

/** The scheme that the module is prepared for, with what the loops below need of it in one shape. */
const current: { values?: Int8Array; groupBytes: number; groupChars: number } = { groupBytes: 0, groupChars: 0 }

function begin(scheme: Scheme, { at, end }: Cursor): SimdModule | null {
  if (end - at < SHORTEST) return null
  if (unitsBeforeCompiling > 0) unitsBeforeCompiling -= end - at
  const module = unitsBeforeCompiling > 0 ? null : simdModule()
  if (module && current.values !== scheme.values) {
    const { values, family, radix, groupBytes, groupChars, isReversed, hasZeroDigit, needsZeroDigit } = scheme
    module.values.set(values)
    module.alphabet.set(scheme.digits)
    module.alphabet[radix] = ZERO_DIGIT
    module.prepare(FAMILIES.indexOf(family), radix, groupBytes, groupChars, isReversed, hasZeroDigit, needsZeroDigit)
    Object.assign(current, { values, groupBytes, groupChars })
  }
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
  const { groupBytes, groupChars } = current
  const { input, output } = module
  const block = input.length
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
  const { input, output } = module
  for (;;) {
    const room = Math.min(cursor.limit - cursor.written, output.length)
    const length = Math.min(
      cursor.end - cursor.at,
      ((room / current.groupBytes) | 0) * current.groupChars,
      input.length,
    )
    if (length < SHORTEST) break
    const counts = module.decode(writeInput(cursor.source, cursor.at, length, input), room)
    takeOutput(output, counts & 0xffff, cursor)
    cursor.at += counts >> 16
    // It has met something that it does not know.
    if (counts >> 16 < length / 8) break
  }
  end(scheme, cursor, module)
}

/** Puts the kernels to work. They are compiled at the first large input. */
export function useSimd(): void {
  simd.encode = encode
  simd.decode = decode
}
