// The calls that do not say what is wrong with a text, and so build no error.
import { MAX_ASCII } from '../core/basics/characters.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { matches } from '../core/basics/regexp.js'
import { copyBytes } from '../core/basics/scratch.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import { checkTextFor, isForeignCharacter } from '../core/pump/direction.js'
import { forEachOutputChunk, pumpToArray } from '../core/pump/driver.js'
import type { Decoding } from '../core/pump/message.js'
import { noop, type PumpOptions } from '../core/pump/pump.js'

const SHORTEST_PIECE = 4096
const PIECE_COUNT = 16

/** Decodes `text` into a new array, or gives `null` for bad text. Every other error is still thrown. */
export function decodeToByteArrayOrNull(text: TextInput, codec: EncoderDecoder): Bytes | null {
  const { decoding } = directionsOf(codec)
  const source = checkTextFor(decoding, text)
  // Node takes ten times as long to refuse a text as to decode it, so a long one is left to the pump's pieces.
  const bytes = source.length <= SHORTEST_PIECE ? decoding.tryConvert(source, copyBytes) : undefined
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
  const source = checkTextFor(decoding, text)
  if (decoding.tryWithResult(source, yes)) return true
  return quietly(decoding, source, (needs) => forEachOutputChunk(decoding, source, noop, needs)) !== null
}

/** Gives `null` if the text is bad. */
function quietly<T>(decoding: Decoding, source: TextInput, decode: (needs: PumpOptions) => T): T | null {
  if (hasForeignCharacter(decoding, source)) return null
  try {
    return decode({
      skipsErrorDetails: true,
      maxRunLength: Math.max(SHORTEST_PIECE, Math.floor(source.length / PIECE_COUNT)),
    })
  } catch (error) {
    if (isMalformed(error)) return null
    throw error
  }
}

/** Even a throw with no stack takes as long as looking at this many characters. */
const LONGEST_SEARCHED = 2048

const foreignPatterns = /* @__PURE__ */ new WeakMap<Decoding, RegExp>()

/** A quick "no" for a short string. A whole number gets none, since its feed may find the text too long first. */
function hasForeignCharacter(decoding: Decoding, text: TextInput): boolean {
  if (typeof text !== 'string' || text.length > LONGEST_SEARCHED) return false
  if (!decoding.info || decoding.tables?.family === 'number') return false
  let pattern = foreignPatterns.get(decoding)
  if (!pattern) {
    const codes = Array.from({ length: MAX_ASCII + 1 }, (_, code) => code).filter((code) =>
      isForeignCharacter(decoding, code),
    )
    pattern = new RegExp(`[${codes.map((code) => `\\x${code.toString(16).padStart(2, '0')}`).join('')}]`)
    foreignPatterns.set(decoding, pattern)
  }
  return matches(pattern, text)
}
