import { isHighSurrogate } from '../core/basics/characters.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { borrow, copyOf, giveBack, stringOf } from '../core/basics/scratch.js'
import type { Take } from '../core/pump/kernel.js'
import type { Pump } from '../core/pump/pump.js'
import { PIECE_SIZE } from './each-piece.js'

export function endsInHighSurrogate(text: string): boolean {
  return isHighSurrogate(text.charCodeAt(text.length - 1))
}

/** Runs the pump into scratch memory, and returns what `take` makes of up to `size` units of output. */
export function nextPiece<T>(pump: Pump, size: number, take: Take<T>): T {
  const unitSize = pump.hasWideOutput ? 2 : 1
  const scratch = borrow(size * unitSize)
  const target = pump.hasWideOutput ? new Uint16Array(scratch.buffer, 0, size) : scratch
  try {
    return take(target, pump.fill(target, size))
  } finally {
    giveBack(scratch, pump.wipes ? pump.written * unitSize : 0)
  }
}

/** Converts one chunk after another into bounded pieces, none empty, that the receiver may keep. */
export type Converter<Piece, Chunk = TextInput> = (chunk: Chunk, isLast: boolean) => Generator<Piece, void>

function converter<Piece extends { length: number }>(pump: Pump, next: () => Piece): Converter<Piece> {
  return function* (chunk, isLast) {
    pump.load(chunk, isLast)
    let isDone = false
    try {
      while (pump.hasMore) {
        const piece = next()
        if (piece.length > 0) yield piece
      }
      isDone = true
    } finally {
      if (!isDone) pump.abandon()
    }
  }
}

export function bytePieces(pump: Pump): Converter<Bytes> {
  return converter(pump, () => nextPiece(pump, PIECE_SIZE, copyOf))
}

export function stringPieces(pump: Pump): Converter<string> {
  let held = ''
  return converter(pump, () => {
    const piece = held + nextPiece(pump, PIECE_SIZE - held.length, stringOf)
    // Half a surrogate pair would be replaced by whoever writes each piece as UTF-8.
    held = pump.hasMore && endsInHighSurrogate(piece) ? piece.slice(-1) : ''
    return held ? piece.slice(0, -1) : piece
  })
}
