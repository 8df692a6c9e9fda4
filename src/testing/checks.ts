// The rules that every message has to keep.
import type { EncoderDecoder } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import { characterClassesOf } from '../core/pump/character-classes.js'
import { messageOf, showText } from './faults.js'
import { decoderOf, encoderOf, isRefusal, isSame, type Message, type Side, throughFeed, throughPump } from './sides.js'

/** A rule for one side, which is known to make `expected` of `input`. */
export type Rule = (side: Side, input: number[], expected: number[]) => void

export function checkBothSides(codec: EncoderDecoder, { data, text }: Message, rules: Rule[]): void {
  for (const rule of rules) rule(encoderOf(codec), data, text)
  for (const rule of rules) rule(decoderOf(codec), text, data)
}

/** Throws unless the data comes back. There is no message if the codec refuses the data, as Z85 does an odd length. */
export function roundTrip(codec: EncoderDecoder, data: number[]): Message | undefined {
  let text: number[]
  try {
    text = throughFeed(encoderOf(codec), data)
  } catch (error) {
    if (isRefusal(error)) return undefined
    throw error
  }
  try {
    if (isSame(throughFeed(decoderOf(codec), text), data)) return { data, text }
    throw new Error(`the text ${showText(text)} decodes to other bytes`)
  } catch (cause) {
    // A codec that mends ill-formed data, as UTF8 does, is excused where its strict form refuses that data.
    if (refusesStrictly(codec, data)) return undefined
    throw new Error(`round trip: ${messageOf(cause)}. ${roundTripCure(codec, text)}`, { cause })
  }
}

function refusesStrictly(codec: EncoderDecoder, data: number[]): boolean {
  try {
    throughFeed(encoderOf(codec.strict()), data)
    return false
  } catch (error) {
    return isMalformed(error)
  }
}

function roundTripCure({ config }: EncoderDecoder, text: number[]): string {
  const classes = characterClassesOf(config)
  const unseen = text.find((code) => classes[code])
  const cure = 'The decoder must undo what the encoder does, in onEnd too'
  if (unseen === undefined) return cure
  return `${cure}. If ${showText([unseen])} is a digit, it never gets to onChar: reserve it, and change the defaults`
}

export function checkSize(side: Side, input: number[], output: number[]): void {
  const { config } = side.direction
  const isEncoder = side.name === 'encoder'
  const bound = isEncoder
    ? config.encodeOutMaxSize(input.length)
    : Math.min(config.decodeOutMaxSizeOrFail(side.pack(input)), config.decodeOutMaxSize(input.length))
  if (output.length <= bound) return
  const formula = isEncoder ? 'encodedSize' : 'decodedSize'
  throw new Error(`size bound: the ${side.name} puts out ${output.length}, not ${bound} or less. Raise ${formula}`)
}

export function checkEmitBound(side: Side, input: number[]): void {
  const output: number[] = []
  const { feed, consume } = side.open(output)
  let mostEmitted = 0
  const measure = (): void => {
    mostEmitted = Math.max(mostEmitted, output.splice(0).length)
  }
  for (const unit of input) {
    consume(unit)
    measure()
  }
  feed.doFinal()
  measure()

  const name = side.name === 'encoder' ? 'maxEncodeEmit' : 'maxDecodeEmit'
  const bound = side.direction.config[name]
  if (mostEmitted <= bound) return
  throw new Error(`emit bound: one step put out ${mostEmitted}, and ${name} is ${bound}. Raise it in the format`)
}

/** Puts messages through one feed, with a flush between each two. */
function flushedBetween(side: Side, messages: number[][]): number[] {
  const output: number[] = []
  const { feed, consume } = side.open(output)
  for (const [index, message] of messages.entries()) {
    if (index > 0) feed.flush()
    for (const unit of message) consume(unit)
  }
  feed.doFinal()
  if (!feed.isClosed()) throw new Error('doFinal does not close the feed')
  return output
}

export function checkLifeCycle(side: Side, input: number[], expected: number[]): void {
  const { config } = side.direction
  // With this setting a message goes on across a flush, by design. So do lines without `lineBreakResetOnFlush`.
  if ('finalizeWhenFlushed' in config && config.finalizeWhenFlushed === false) return
  try {
    if (!isSame(flushedBetween(side, [input, []]), expected)) {
      throw new Error('doFinal right after flush changes the output')
    }
    if (input.length === 0 || !config.lineBreakResetOnFlush) return
    if (!isSame(flushedBetween(side, [input, input]), [...expected, ...expected])) {
      throw new Error('a message after flush differs from the first')
    }
  } catch (cause) {
    const cure = 'onEnd must reset all state, and do nothing when it is called again'
    throw new Error(`life cycle: in the ${side.name}, ${messageOf(cause)}. ${cure}`, { cause })
  }
}

/** A prime, so that it ends in the middle of a group of any size. */
const TARGET_SIZE = 37
const LONGEST_CUT_EVERYWHERE = 32
const CUTS_IN_LONG_INPUT = 5

/** Cuts the input in two, and runs another message in between, as two streams in one program would. */
export function checkCuts(side: Side, input: number[], expected: number[]): void {
  const step = input.length > LONGEST_CUT_EVERYWHERE ? Math.ceil(input.length / CUTS_IN_LONG_INPUT) : 1
  for (let cut = 0; cut <= input.length; cut += step) {
    const pump = side.direction.open()
    const target = pump.unitSize > 1 ? new Uint16Array(TARGET_SIZE) : new Uint8Array(TARGET_SIZE)
    try {
      const first = throughPump(pump, side.pack(input.slice(0, cut)), false, target)
      throughFeed(side, input)
      const second = throughPump(pump, side.pack(input.slice(cut)), true, target)
      if (!isSame([...first, ...second], expected)) throw new Error('the output changes')
    } catch (cause) {
      const problem = `chunk cuts: when the ${side.name}'s input is cut at ${cut} and another feed runs in between`
      throw new Error(`${problem}, ${messageOf(cause)}. Keep all state in the feed, and make a new feed each time`, {
        cause,
      })
    }
  }
}
