import { type TextInput, unitAt } from '../../core/input.js'
import type { Cursor } from '../../core/kernel.js'
import type { Scheme } from '../scheme.js'
import { isBulk, simd } from '../tiers.js'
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

function writeInput(source: TextInput, start: number, count: number, input: Uint8Array): number {
  if (typeof source === 'string') return narrowing.write(source.slice(start, start + count), input)
  if (source.BYTES_PER_ELEMENT > 1) return writeUnits(source, start, count, input)
  input.set(count === source.length ? source : source.subarray(start, start + count))
  return count
}

let prepared: Scheme | undefined

function moduleFor(scheme: Scheme): SimdModule | null {
  const module = simdModule()
  if (module && prepared !== scheme) {
    const { radix, family, groupChars, isReversed, hasZeroDigit, needsZeroDigit } = scheme
    module.bytes.set(scheme.values, module.VALUES)
    module.bytes.set(scheme.digits, module.ALPHABET)
    module.prepare(radix, family === 'bits', groupChars, isReversed, hasZeroDigit, needsZeroDigit)
    prepared = scheme
  }
  return module
}

function takeOutput({ bytes, OUTPUT }: SimdModule, length: number, cursor: Cursor): void {
  cursor.target.set(bytes.subarray(OUTPUT, OUTPUT + length), cursor.written)
  cursor.written += length
}

function encode(scheme: Scheme, cursor: Cursor): void {
  const { lines } = cursor
  const separator = lines?.separator ?? ''
  // A separator is written as one vector.
  const module = separator.length <= 16 && moduleFor(scheme)
  if (!module) return
  const { groupBytes, groupChars } = scheme
  for (let i = 0; i < separator.length; i++) module.bytes[module.SEPARATOR + i] = separator.charCodeAt(i)
  for (;;) {
    const room = Math.min(cursor.limit - cursor.written, module.OUTPUT_SIZE)
    const chars = Math.min(lines ? lines.capacity(room) : room, module.BLOCK)
    const length = Math.floor(Math.min(chars / groupChars, (cursor.end - cursor.at) / groupBytes)) * groupBytes
    if (length < 16) break
    cursor.at += writeInput(cursor.source, cursor.at, length, module.input)
    const count = module.split(length)
    if (lines)
      module.spell(count, Math.min(count, lines.width - lines.column), Math.min(count, lines.width), separator.length)
    else module.spell(count, count, count, 0)
    takeOutput(module, lines ? lines.pass(count) : count, cursor)
  }
  if (cursor.wipes) module.wipe()
}

function decode(scheme: Scheme, cursor: Cursor): void {
  const module = moduleFor(scheme)
  if (!module) return
  while (isBulk(cursor)) {
    const room = Math.min(cursor.limit - cursor.written, module.OUTPUT_SIZE)
    const fitting = Math.floor(room / scheme.groupBytes) * scheme.groupChars
    const length = Math.min(cursor.end - cursor.at, fitting, module.BLOCK)
    takeOutput(module, module.decode(writeInput(cursor.source, cursor.at, length, module.input), room), cursor)
    const consumed = module.consumed()
    cursor.at += consumed
    if (consumed < length / 8) break
  }
  if (cursor.wipes) module.wipe()
}

/** Puts the kernels to work. They are compiled at the first large input. */
export function useSimd(): void {
  simd.encode = encode
  simd.decode = decode
}
