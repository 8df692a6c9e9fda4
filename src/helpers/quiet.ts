// The calls that do not say what is wrong with a text, and so build no error.
import { HIGHEST_ASCII } from '../core/basics/characters.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { holds } from '../core/basics/patterns.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import { type BuiltIn, textFor } from '../core/pump/direction.js'
import { forEachPiece, pumpToArray } from '../core/pump/driver.js'
import type { Decoding } from '../core/pump/message.js'
import { discard, type Needs } from '../core/pump/pump.js'

const SHORTEST_PIECE = 4096
const PIECE_COUNT = 16

/** Decodes `text` into a new array, or gives `null` for bad text. Every other error is still thrown. */
export function decodeToByteArrayOrNull(text: TextInput, codec: EncoderDecoder): Bytes | null {
  const { decoding } = directionsOf(codec)
  const source = textFor(decoding, text)
  // Node takes ten times as long to refuse a text as to decode it, so a long one is left to the pump's pieces.
  const bytes = source.length <= SHORTEST_PIECE ? decoding.shortcut.make(source) : undefined
  return bytes ?? quietly(decoding, source, (needs) => pumpToArray(decoding, source, needs))
}

function yes(): boolean {
  return true
}

/**
 * Tells whether `codec` would decode `text` without an error. It keeps no result.
 *
 * @example
 * canDecode('a2l3aQ', Base64.Default) // => true
 * canDecode('a2l3aQ', Base64.Default.strict()) // => false
 */
export function canDecode(text: TextInput, codec: EncoderDecoder): boolean {
  const { decoding } = directionsOf(codec)
  const source = textFor(decoding, text)
  if (decoding.shortcut.lend(source, yes)) return true
  return quietly(decoding, source, (needs) => forEachPiece(decoding, source, discard, needs)) !== null
}

/** Gives `null` if the text is bad. */
function quietly<T>(decoding: Decoding, source: TextInput, decode: (needs: Needs) => T): T | null {
  if (hasForeignCharacter(decoding, source)) return null
  try {
    return decode({ isQuiet: true, runLength: Math.max(SHORTEST_PIECE, Math.floor(source.length / PIECE_COUNT)) })
  } catch (error) {
    if (isMalformed(error)) return null
    throw error
  }
}

/** Even a throw with no stack takes as long as looking at this many characters. */
const LONGEST_SEARCHED = 2048

const foreignPatterns = /* @__PURE__ */ new WeakMap<BuiltIn, RegExp>()

/** A quick "no" for a short string. A whole number gets none, since its feed may find the text too long first. */
function hasForeignCharacter({ builtIn }: Decoding, text: TextInput): boolean {
  if (typeof text !== 'string' || text.length > LONGEST_SEARCHED) return false
  if (!builtIn || builtIn.scheme?.family === 'number') return false
  let pattern = foreignPatterns.get(builtIn)
  if (!pattern) {
    const codes = Array.from({ length: HIGHEST_ASCII + 1 }, (_, code) => code).filter(builtIn.isForeign)
    pattern = new RegExp(`[${codes.map((code) => `\\x${code.toString(16).padStart(2, '0')}`).join('')}]`)
    foreignPatterns.set(builtIn, pattern)
  }
  return holds(pattern, text)
}
