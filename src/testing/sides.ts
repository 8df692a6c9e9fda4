// The ways in which the checks drive a codec. Input and output are both numbers: bytes or character codes.

import type { TextInput, UnitArray } from '../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import type { Decoder, Encoder } from '../core/feed.js'
import type { Direction } from '../core/pump/direction.js'
import { writeChunksInto } from '../core/pump/driver.js'
import type { Pump } from '../core/pump/pump.js'

export interface Side {
  readonly name: 'encoder' | 'decoder'
  readonly direction: Direction
  open(output: number[]): { feed: Encoder.Feed | Decoder.Feed; consume(unit: number): void }
  pack(input: number[]): TextInput
}

/** Data, and the text that the encoder makes of it. */
export interface Message {
  readonly data: number[]
  readonly text: number[]
}

/** No sample comes near this. A feed that does is in an endless loop. */
const LONGEST_OUTPUT = 1 << 20

function append(output: number[], unit: number): void {
  if (output.push(unit) > LONGEST_OUTPUT) throw new Error('a feed emits without end')
}

export function encoderOf(codec: EncoderDecoder): Side {
  return {
    name: 'encoder',
    direction: directionsOf(codec).encoding,
    open(output) {
      const feed = codec.newEncoderFeed((char) => append(output, char.charCodeAt(0)))
      return { feed, consume: (byte) => feed.consume(byte) }
    },
    pack: (bytes) => Uint8Array.from(bytes),
  }
}

export function decoderOf(codec: EncoderDecoder): Side {
  return {
    name: 'decoder',
    direction: directionsOf(codec).decoding,
    open(output) {
      const feed = codec.newDecoderFeed((byte) => append(output, byte))
      return { feed, consume: (code) => feed.consume(String.fromCharCode(code)) }
    },
    pack: (codes) => String.fromCharCode(...codes),
  }
}

/** Runs one message through a new feed, with no kernel. */
export function throughFeed(side: Side, input: number[]): number[] {
  const output: number[] = []
  const { feed, consume } = side.open(output)
  for (const unit of input) consume(unit)
  feed.doFinal()
  return output
}

/** The same, but any error gives `undefined`. */
export function tryFeed(side: Side, input: number[]): number[] | undefined {
  try {
    return throughFeed(side, input)
  } catch {
    return undefined
  }
}

/** Runs one chunk through a pump as a stream would, one `target` at a time. */
export function throughPump(pump: Pump, chunk: TextInput, isLast: boolean, target: UnitArray): number[] {
  const output: number[] = []
  for (const count of writeChunksInto(pump, chunk, isLast, () => target)) {
    for (let i = 0; i < count; i++) append(output, target[i])
  }
  return output
}

/** A codec with these options changed, unless it refuses them. */
export function tryWith(codec: EncoderDecoder, options: object): EncoderDecoder | undefined {
  try {
    return codec.with(options)
  } catch {
    return undefined
  }
}

/** Whether a feed has turned its input down on purpose: as malformed, or as longer than it takes. */
export function isRefusal(error: unknown): boolean {
  return isMalformed(error) || Object(error).name === 'EncodingSizeException'
}

export function isSame(one: ArrayLike<number> | undefined, other: ArrayLike<number> | undefined): boolean {
  if (!one || !other) return one === other
  if (one.length !== other.length) return false
  for (let i = 0; i < one.length; i++) if (one[i] !== other[i]) return false
  return true
}
