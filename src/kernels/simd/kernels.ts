import type { Cursor } from '../../core/kernel.js'
import type { Scheme } from '../scheme.js'
import { simd } from '../tiers.js'
import { writeInput } from './input.js'
import { decodeMessage, encodeMessage } from './messages.js'
import { moduleFor, type SimdModule } from './module.js'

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
    const width = lines?.width ?? block
    const firstLine = width - (lines?.column ?? 0)
    const count = module.encode(length, Math.min(block, firstLine), Math.min(block, width), separator.length)
    takeOutput(output, lines ? lines.pass(count) : count, cursor)
  }
  end(scheme, cursor, module)
}

/** How much text is copied in at once. It shrinks while the feed is needed every few characters, and grows back. */
let reach = 1 << 20

function decode(scheme: Scheme, cursor: Cursor): void {
  const module = begin(scheme, cursor)
  if (!module) return
  const { block, input, output } = module
  for (;;) {
    const room = Math.min(cursor.limit - cursor.written, 2 * block)
    const fitting = ((room / scheme.groupBytes) | 0) * scheme.groupChars
    const length = Math.min(cursor.end - cursor.at, fitting, block, reach)
    if (length < SHORTEST) break
    const counts = module.decode(writeInput(cursor.source, cursor.at, length, input), room)
    takeOutput(output, counts & 0xffff, cursor)
    cursor.at += counts >> 16
    // After so little, it has met something that it does not know.
    const isStuck = counts >> 16 < length / 16
    reach = isStuck ? Math.max(128, length >> 3) : Math.min(block, reach * 2)
    if (isStuck) break
  }
  end(scheme, cursor, module)
}

/** Puts the kernels to work. They are compiled at the first large input. */
export function useSimd(): void {
  Object.assign(simd, { encode, decode, encodeMessage, decodeMessage })
}
