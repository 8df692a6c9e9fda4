import type { Direction } from '../core/engine.js'
import type { Bytes, TextInput } from '../core/input.js'
import type { Pump } from '../core/pump.js'
import { borrow, copyOf, giveBack, stringOf } from '../core/scratch.js'

/** The most that a stream puts out at once, and that a helper converts at once on the way to somewhere else. */
export const PIECE_SIZE = 1 << 16

const HIGH_SURROGATES = { first: 0xd800, last: 0xdbff }

export function endsInHighSurrogate(text: string): boolean {
  const unit = text.charCodeAt(text.length - 1)
  return unit >= HIGH_SURROGATES.first && unit <= HIGH_SURROGATES.last
}

/** Gives up half-way: lets go of the input, and zeroes the output that is still held. */
export function abandon(pump: Pump): void {
  pump.load('', false)
  pump.spill.fill(0).length = 0
}

/** Runs the pump into scratch memory, and returns what `finish` makes of up to `size` units of output. */
export function nextPiece<T>(
  pump: Pump,
  size: number,
  isWide: boolean,
  finish: (units: Uint8Array | Uint16Array, count: number) => T,
): T {
  const scratch = borrow(size, isWide)
  try {
    return finish(scratch, pump.fill(scratch, size))
  } catch (error) {
    abandon(pump)
    throw error
  } finally {
    giveBack(scratch, pump.wipes ? pump.written : 0)
  }
}

/** Converts one chunk after another into bounded pieces, none empty, that the receiver may keep. */
export type Converter<Piece, Chunk = TextInput> = (chunk: Chunk, isLast: boolean) => Generator<Piece, void>

function converter<Piece extends { length: number }>(
  direction: Direction,
  next: (pump: Pump) => Piece,
): Converter<Piece> {
  const pump = direction.newPump()
  return function* (chunk, isLast) {
    pump.load(chunk, isLast)
    try {
      while (pump.hasMore) {
        const piece = next(pump)
        if (piece.length) yield piece
      }
    } finally {
      abandon(pump)
    }
  }
}

export function bytePieces(direction: Direction): Converter<Bytes> {
  return converter(direction, (pump) => nextPiece(pump, PIECE_SIZE, false, copyOf))
}

export function stringPieces(encoding: Direction): Converter<string> {
  let held = ''
  return converter(encoding, (pump) => {
    const piece = held + nextPiece(pump, PIECE_SIZE - held.length, encoding.isWide, stringOf)
    // Half a surrogate pair would be replaced by whoever writes each piece as UTF-8.
    held = pump.hasMore && endsInHighSurrogate(piece) ? piece.slice(-1) : ''
    return held ? piece.slice(0, -1) : piece
  })
}
