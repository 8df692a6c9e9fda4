import type { TextInput } from '../core/basics/input.js'
import { borrow, giveBack } from '../core/basics/scratch.js'
import type { Direction } from '../core/pump/direction.js'
import type { Take } from '../core/pump/kernel.js'
import type { Pump } from '../core/pump/pump.js'

/** The most that a stream puts out at once, and that a helper converts at once on the way to somewhere else. */
export const PIECE_SIZE = 1 << 16

/** Converts a whole message in constant memory, and lends `take` one piece of bytes after another. */
export function eachPiece(direction: Direction, pump: Pump, source: TextInput, take: Take<void>): void {
  const scratch = borrow(PIECE_SIZE)
  let dirtyBytes = 0
  try {
    pump.load(source, true)
    while (pump.hasMore) {
      const count = pump.fill(scratch, PIECE_SIZE)
      dirtyBytes = Math.max(dirtyBytes, count)
      take(scratch, count)
    }
    direction.recycle(pump)
  } catch (error) {
    pump.abandon()
    throw error
  } finally {
    giveBack(scratch, pump.wipes ? Math.max(dirtyBytes, pump.written) : 0)
  }
}
