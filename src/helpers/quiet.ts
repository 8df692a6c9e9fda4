// The calls that do not say what is wrong with a text, and so build no error.
import { HIGHEST_ASCII } from '../core/basics/characters.js'
import type { Bytes, TextInput } from '../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import { type BuiltIn, textFor } from '../core/pump/direction.js'
import { type Decoding, decodeByShortcut, pumpToArray } from '../core/pump/message.js'
import { discard, type Pump } from '../core/pump/pump.js'
import { eachPiece } from './each-piece.js'

const SHORTEST_PIECE = 4096
const PIECE_COUNT = 16

/** Decodes `text` into a new array, or gives `null` for bad text. Every other error is still thrown. */
export function decodeToByteArrayOrNull(text: TextInput, codec: EncoderDecoder): Bytes | null {
  const { decoding } = directionsOf(codec)
  const source = textFor(decoding, text)
  // Node takes ten times as long to refuse a text as to decode it, so a long one is left to the pump's pieces.
  const bytes = source.length <= SHORTEST_PIECE ? decodeByShortcut(decoding, source) : undefined
  return bytes ?? quietly(decoding, source, (pump) => pumpToArray(decoding, pump, source))
}

function yes(): boolean {
  return true
}

/** Whether `text` decodes. It runs in constant memory. */
export function canDecode(text: TextInput, codec: EncoderDecoder): boolean {
  const { decoding } = directionsOf(codec)
  const source = textFor(decoding, text)
  if (decoding.shortcut.lend?.(source, yes)) return true
  return quietly(decoding, source, (pump) => eachPiece(decoding, pump, source, discard)) !== null
}

/** Gives `null` if the text is bad. */
function quietly<T>(decoding: Decoding, source: TextInput, decode: (pump: Pump) => T): T | null {
  if (decoding.builtIn && hasForeignCharacter(decoding.builtIn, source)) return null
  const pump = decoding.open()
  pump.isQuiet = true
  pump.runLength = Math.max(SHORTEST_PIECE, Math.floor(source.length / PIECE_COUNT))
  try {
    return decode(pump)
  } catch (error) {
    if (isMalformed(error)) return null
    throw error
  }
}

/** Even a throw with no stack takes as long as looking at this many characters. */
const LONGEST_SEARCHED = 2048

const foreignPatterns = /* @__PURE__ */ new WeakMap<BuiltIn, RegExp>()

/** A shortcut to "no", which finds only ASCII characters and only in a short string. */
function hasForeignCharacter(builtIn: BuiltIn, text: TextInput): boolean {
  if (typeof text !== 'string' || text.length > LONGEST_SEARCHED) return false
  let pattern = foreignPatterns.get(builtIn)
  if (!pattern) {
    const codes = Array.from({ length: HIGHEST_ASCII + 1 }, (_, code) => code).filter((code) => builtIn.isForeign(code))
    pattern = new RegExp(`[${codes.map((code) => `\\x${code.toString(16).padStart(2, '0')}`).join('')}]`)
    foreignPatterns.set(builtIn, pattern)
  }
  return pattern.test(text)
}
