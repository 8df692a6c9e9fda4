import type { UnitArray } from '../../core/basics/input.js'
import { type NextOutputBuffer, writeChunksInto } from '../../core/pump/driver.js'
import type { Pump } from '../../core/pump/pump.js'

/** One way to read a text, chosen once its start has shown what kind it is. */
export interface TextReader {
  /** Writes each piece at `room()`, and yields its length. */
  read(text: UnitArray, isLast: boolean, room: NextOutputBuffer): Iterable<number>
  /** Where the text starts that it still holds, if it holds any. */
  readonly heldFrom?: number
  /** Whether a BEGIN line has come, sound or damaged. */
  readonly hasBegun?: boolean
  /** What stands in front of the BEGIN boundary of the open block. */
  readonly lead?: string
  /** Whether the line breaks of the open block are escaped. */
  readonly isEscaped?: boolean
}

export function pumpReader(pump: Pump): TextReader {
  return { read: (text, isLast, room) => writeChunksInto(pump, text, isLast, room) }
}
