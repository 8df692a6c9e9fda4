import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { checkAll } from './checks.js'

/** The same inputs on every run, shortest first. */
function* samples(): Generator<number[]> {
  let state = 1
  const random = (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0
    return state >>> 24
  }
  yield []
  for (let byte = 0; byte < 256; byte++) yield [byte]
  const lengths = [...Array.from({ length: 39 }, (_, i) => i + 2), 63, 64, 65, 255, 256, 257, 1000]
  for (const length of lengths) {
    const fills = [() => 0, () => 255, random, random, () => random() >> 1, () => (random() < 160 ? 0 : random())]
    for (const fill of fills) yield Array.from({ length }, fill)
  }
}

function faultOf(codec: EncoderDecoder, data: number[]): Error | undefined {
  try {
    checkAll(codec, data)
    return undefined
  } catch (error) {
    return error as Error
  }
}

/** Drops bytes and lowers the rest for as long as the input still fails. */
function shrink(codec: EncoderDecoder, data: number[]): number[] {
  function* simpler(bytes: number[]): Generator<number[]> {
    for (let size = bytes.length; size > 0; size >>= 1) {
      for (let at = 0; at < bytes.length; at += size) yield [...bytes.slice(0, at), ...bytes.slice(at + size)]
    }
    for (const [at, byte] of bytes.entries()) {
      for (let drop = byte; drop > 0; drop >>= 1) yield bytes.map((old, i) => (i === at ? byte - drop : old))
    }
  }
  let smallest = data
  // Each try runs every check, so a long input that will not shrink must not take for ever.
  for (let tries = 0, isDone = false; !isDone; ) {
    isDone = true
    for (const candidate of simpler(smallest)) {
      if (++tries > 3000) break
      if (!faultOf(codec, candidate)) continue
      smallest = candidate
      isDone = false
      break
    }
  }
  return smallest
}

function checkWith(codec: EncoderDecoder): void {
  const backFillBuffers = !codec.config.backFillBuffers
  if (codec.with({ backFillBuffers }).config.backFillBuffers !== backFillBuffers) {
    throw new Error(`${codec.name} loses its options in with(): each constructor must hand its arguments to super`)
  }
}

/**
 * Checks a codec on a fixed set of inputs: the round trip, the size and emit bounds, the life cycle of its feeds, and
 * that chunk cuts do not matter. It works under any test runner.
 *
 * @throws An `Error` that names the broken rule. Its `input` is the smallest failing data found, as a `Uint8Array`.
 */
export function verifyCodec(codec: EncoderDecoder): void {
  directionsOf(codec)
  let accepted = 0
  for (const data of samples()) {
    try {
      if (checkAll(codec, data) && data.length) accepted++
    } catch (error) {
      const input = shrink(codec, data)
      const cause = faultOf(codec, input) ?? (error as Error)
      const message = `${codec.name} fails on the bytes [${input.join(', ')}]: ${cause.message}`
      throw Object.assign(new Error(message, { cause }), { input: Uint8Array.from(input) })
    }
  }
  if (!accepted) throw new Error(`${codec.name} refuses all data`)
  checkWith(codec)
}
