// A kernel is tiers in a row: each takes what it can, fastest first, and plain JavaScript takes the rest.
import { backend } from '../core/basics/backend.js'
import type { TextInput } from '../core/basics/input.js'
import { type Cursor, inLines } from '../core/pump/kernel.js'
import type { BitQueue, Scheme } from '../core/pump/scheme.js'

/** Below this many characters, a call into the engine costs more than it saves. */
export const SHORTEST_NATIVE_RUN = 128

type PlainTier<Source extends TextInput> = (scheme: Scheme, cursor: Cursor<Source>) => void

export function encodeInTiers(
  scheme: Scheme,
  cursor: Cursor<Uint8Array>,
  plain: PlainTier<Uint8Array>,
  queue?: BitQueue,
): void {
  backend().simd?.encode(scheme, cursor, queue)
  if (cursor.lines) inLines(cursor.lines, cursor, () => plain(scheme, cursor))
  else plain(scheme, cursor)
}

export function decodeInTiers(scheme: Scheme, cursor: Cursor, plain: PlainTier<TextInput>, queue?: BitQueue): void {
  backend().simd?.decode(scheme, cursor, queue)
  plain(scheme, cursor)
}
