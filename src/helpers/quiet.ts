// The calls that do not say what is wrong with a text, and so build no error.
import { HIGHEST_ASCII } from '../core/characters.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { type BuiltIn, textFor } from '../core/direction.js'
import { isMalformed } from '../core/errors.js'
import { type Bytes, type TextInput, unitAt } from '../core/input.js'
import { type Decoding, toNewArray } from '../core/message.js'
import { discard, type Pump } from '../core/pump.js'
import { copyOf } from '../core/scratch.js'
import { eachPiece } from './each-piece.js'

/** Decodes `text` into a new array, or gives `null` for bad text. Every other error is still thrown. */
export function decodeToByteArrayOrNull(text: TextInput, codec: EncoderDecoder): Bytes | null {
  const { decoding } = directionsOf(codec)
  const source = textFor(decoding, text)
  const { make, lend } = decoding.shortcut
  return (
    make?.(source) ?? lend?.(source, copyOf) ?? quietly(decoding, source, (pump) => toNewArray(decoding, source, pump))
  )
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
  try {
    return decode(pump)
  } catch (error) {
    if (isMalformed(error)) return null
    throw error
  }
}

/** Even a throw with no stack takes as long as looking at this many characters. */
const LONGEST_SEARCHED = 2048

const foreignTables = /* @__PURE__ */ new WeakMap<BuiltIn, boolean[]>()

/** A shortcut to "no", which finds only ASCII characters and only in a short text. */
function hasForeignCharacter(builtIn: BuiltIn, text: TextInput): boolean {
  if (text.length > LONGEST_SEARCHED) return false
  let isForeign = foreignTables.get(builtIn)
  if (!isForeign) {
    isForeign = Array.from({ length: HIGHEST_ASCII + 1 }, (_, code) => builtIn.isForeign(code))
    foreignTables.set(builtIn, isForeign)
  }
  for (let i = 0; i < text.length; i++) {
    const code = unitAt(text, i)
    if (code <= HIGHEST_ASCII && isForeign[code]) return true
  }
  return false
}
