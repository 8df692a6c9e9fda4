// The calls that do not say what is wrong with a text, and so build no error.
import { HIGHEST_ASCII } from '../core/basics/characters.js'
import { type Bytes, type TextInput, unitAt } from '../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import { textFor } from '../core/pump/direction.js'
import { forEachPiece, pumpToArray } from '../core/pump/driver.js'
import type { Decoding } from '../core/pump/message.js'
import { discard, type Needs } from '../core/pump/pump.js'
import { UNKNOWN } from '../core/pump/scheme.js'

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

/** A quick "no" for a short text. A whole number gets none, since its feed may find the text too long first. */
function hasForeignCharacter({ builtIn }: Decoding, text: TextInput): boolean {
  if (!builtIn?.scheme || builtIn.scheme.family === 'number' || text.length > LONGEST_SEARCHED) return false
  const { values } = builtIn.scheme
  for (let at = 0; at < text.length; at++) {
    const code = unitAt(text, at)
    if (code <= HIGHEST_ASCII && values[code] === UNKNOWN && builtIn.isForeign(code)) return true
  }
  return false
}
