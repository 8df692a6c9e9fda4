import { backend, type Tier } from '../core/basics/backend.js'
import { type Cursor, inLines, inTurn, type Kernel } from '../core/pump/kernel.js'
import type { BitQueue, Scheme } from '../core/pump/scheme.js'
import { either, NO_SHORTCUT } from '../core/pump/shortcut.js'

/** All tiers of a scheme, as one. */
export type Tiers = Required<Tier>

/** A tier of two plain JavaScript loops. The encoding one need not know of lines. */
export function plainTier(
  scheme: Scheme,
  encode: (scheme: Scheme, cursor: Cursor<Uint8Array>, queue?: BitQueue) => void,
  decode: (scheme: Scheme, cursor: Cursor, queue?: BitQueue) => void,
): Tiers {
  const inOneLine: Kernel<Uint8Array> = (cursor, queue) => encode(scheme, cursor, queue)
  return {
    encodeRun: (cursor, queue) => inLines(cursor.lines, cursor, inOneLine, queue),
    decodeRun: (cursor, queue) => decode(scheme, cursor, queue),
    encodeShortcut: NO_SHORTCUT,
    decodeShortcut: NO_SHORTCUT,
  }
}

function inFront(first: Tier | undefined, rest: Tiers): Tiers {
  return {
    encodeRun: inTurn(first?.encodeRun, rest.encodeRun),
    decodeRun: inTurn(first?.decodeRun, rest.decodeRun),
    encodeShortcut: either(first?.encodeShortcut, rest.encodeShortcut),
    decodeShortcut: either(first?.decodeShortcut, rest.decodeShortcut),
  }
}

/** The engine's own methods take what they can, then SIMD, and plain JavaScript takes the rest. */
export function tiersOf(scheme: Scheme, plain: Tiers, native?: Tier): Tiers {
  const simd = backend().simd?.(scheme, plain.decodeShortcut)
  // A message that SIMD has refused is not worth a second try.
  return inFront(native, simd ? inFront(simd, { ...plain, decodeShortcut: NO_SHORTCUT }) : plain)
}
