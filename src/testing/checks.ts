import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import type { Direction } from '../core/direction.js'
import { isMalformed } from '../core/errors.js'
import type { Decoder, Encoder } from '../core/feed.js'
import { sliceText, type TextInput } from '../core/input.js'

/** One side of a codec, with its input and output both as numbers: bytes or character codes. */
interface Side {
  name: 'encode' | 'decode'
  direction: Direction
  open(output: number[]): { feed: Encoder.Feed | Decoder.Feed; consume(unit: number): void }
  pack(input: number[]): TextInput
}

function sidesOf(codec: EncoderDecoder): [Side, Side] {
  const { encoding, decoding } = directionsOf(codec)
  return [
    {
      name: 'encode',
      direction: encoding,
      open(output) {
        const feed = codec.newEncoderFeed((char) => output.push(char.charCodeAt(0)))
        return { feed, consume: (byte) => feed.consume(byte) }
      },
      pack: (bytes) => Uint8Array.from(bytes),
    },
    {
      name: 'decode',
      direction: decoding,
      open(output) {
        const feed = codec.newDecoderFeed((byte) => output.push(byte))
        return { feed, consume: (code) => feed.consume(String.fromCharCode(code)) }
      },
      pack: (codes) => String.fromCharCode(...codes),
    },
  ]
}

/** Runs one message through a new feed. */
function run(side: Side, input: number[]): { output: number[]; mostEmitted: number } {
  const output: number[] = []
  const { feed, consume } = side.open(output)
  let mostEmitted = 0
  for (let i = 0; i <= input.length; i++) {
    const before = output.length
    if (i < input.length) consume(input[i])
    else feed.doFinal()
    mostEmitted = Math.max(mostEmitted, output.length - before)
  }
  return { output, mostEmitted }
}

function expectSame(actual: number[], expected: number[], problem: string): void {
  if (actual.join() !== expected.join()) throw new Error(problem)
}

function checkBounds(side: Side, input: number[]): void {
  const { config } = side.direction
  const { output, mostEmitted } = run(side, input)
  const isEncoder = side.name === 'encode'
  const size = isEncoder ? config.encodeOutMaxSize(input.length) : config.decodeOutMaxSizeOrFail(side.pack(input))
  const bound = Math.min(size, isEncoder ? size : config.decodeOutMaxSize(input.length))
  if (output.length > bound)
    throw new Error(`size bound: the ${side.name}d size is ${output.length}, not ${bound} or less`)
  const [name, most] = isEncoder ? ['maxEncodeEmit', config.maxEncodeEmit] : ['maxDecodeEmit', config.maxDecodeEmit]
  if (!(mostEmitted <= most)) throw new Error(`emit bound: one step put out ${mostEmitted}, and ${name} is ${most}`)
}

function checkLifeCycle(side: Side, input: number[], expected: number[]): void {
  const problem = (what: string): string => `life cycle: in the ${side.name}r, ${what}`
  const play = (messages: number, flushesLast: boolean): number[] => {
    const output: number[] = []
    const { feed, consume } = side.open(output)
    for (let i = 1; i <= messages; i++) {
      for (const unit of input) consume(unit)
      if (i < messages || flushesLast) feed.flush()
    }
    feed.doFinal()
    if (!feed.isClosed()) throw new Error(problem('doFinal does not close the feed'))
    return output
  }
  // With these settings a message goes on across a flush, by design.
  const { lineBreakResetOnFlush, finalizeWhenFlushed } = side.direction.config as {
    [key: string]: unknown
  } & Direction['config']
  if (finalizeWhenFlushed === false) return
  try {
    expectSame(play(1, true), expected, 'doFinal right after flush changes the output')
    if (input.length && lineBreakResetOnFlush) {
      expectSame(play(2, false), [...expected, ...expected], 'a message after flush differs from the first')
    }
  } catch (cause) {
    throw new Error(problem((cause as Error).message), { cause })
  }
}

/** Cuts the input in two, and runs another message in between, as two streams in one program would. */
function checkCuts(side: Side, input: number[], expected: number[]): void {
  const packed = side.pack(input)
  const target = side.direction.isWide && side.name === 'encode' ? new Uint16Array(37) : new Uint8Array(37)
  const step = input.length > 32 ? Math.ceil(input.length / 5) : 1
  for (let cut = 0; cut <= input.length; cut += step) {
    const pump = side.direction.open()
    const output: number[] = []
    const send = (chunk: TextInput, isLast: boolean): void => {
      pump.load(chunk, isLast)
      while (pump.hasMore) output.push(...target.subarray(0, pump.fill(target, target.length)))
    }
    try {
      send(sliceText(packed, 0, cut), false)
      run(side, input)
      send(sliceText(packed, cut), true)
      expectSame(output, expected, 'the output changes')
    } catch (cause) {
      const problem = `chunk cuts: when the ${side.name}r's input is cut at ${cut} and another feed runs in between`
      throw new Error(`${problem}, ${(cause as Error).message}`, { cause })
    }
  }
}

/** Throws if the codec fails on `data`. Returns false if it refuses the data, as Z85 does with an odd length. */
export function checkAll(codec: EncoderDecoder, data: number[]): boolean {
  const [encoder, decoder] = sidesOf(codec)
  let text: number[]
  try {
    text = run(encoder, data).output
  } catch (error) {
    if (isMalformed(error)) return false
    throw error
  }
  try {
    expectSame(run(decoder, text).output, data, 'the text decodes to other bytes')
  } catch (cause) {
    // A codec that mends ill-formed data, as UTF8 does, is excused where its strict form refuses that data.
    if (refusesStrictly(codec, data)) return false
    throw new Error(`round trip: ${(cause as Error).message}`, { cause })
  }
  for (const [side, input, output] of [
    [encoder, data, text],
    [decoder, text, data],
  ] as const) {
    checkBounds(side, input)
    checkLifeCycle(side, input, output)
    checkCuts(side, input, output)
  }
  return true
}

function refusesStrictly(codec: EncoderDecoder, data: number[]): boolean {
  try {
    run(sidesOf(codec.strict())[0], data)
    return false
  } catch (error) {
    return isMalformed(error)
  }
}
