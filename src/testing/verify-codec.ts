import { wrongTypeError } from '../core/basics/input.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { strictOptions } from '../core/variants.js'
import { checkBothSides, checkCuts, checkEmitBound, checkLifeCycle, checkSize, roundTrip } from './checks.js'
import { checkEach } from './faults.js'
import { checkOptions } from './option-checks.js'
import { checkRun, checkRunIsUsed, checkRunOnBadText } from './run-checks.js'
import { LONGEST_SAMPLE, range, samples, samplesOfLengths } from './samples.js'
import { encoderOf, type Message, tryFeed, tryWith } from './sides.js'
import { checkThoroughly } from './thorough-checks.js'
import { checkPlainFields, checkWith } from './with-checks.js'

/** The options of `verifyCodec`. */
export interface VerifyOptions {
  /** Also check that every digit is reserved, and that the decoder refuses what the encoder never writes. */
  thorough?: boolean
  /** For `thorough`: the characters that the decoder reads on purpose though the encoder never writes them. */
  aliases?: string
}

/** Checks each sample, and returns those that the codec takes. */
function checkMessages(codec: EncoderDecoder, all: Iterable<number[]>): Message[] {
  const messages: Message[] = []
  checkEach(codec, all, (data) => {
    const message = roundTrip(codec, data)
    if (!message) return
    checkBothSides(codec, message, [checkSize, checkEmitBound, checkLifeCycle])
    // Before the cuts, which a wrong `onRun` would fail too, with a less helpful message.
    checkRun(codec, message)
    checkBothSides(codec, message, [checkCuts])
    messages.push(message)
  })
  return messages
}

function hasData(messages: Message[]): boolean {
  return messages.some(({ data }) => data.length > 0)
}

/** Samples for a format of a fixed length that the usual ones miss. */
function samplesOfFixedLength(codec: EncoderDecoder): Iterable<number[]> {
  const isTaken = (length: number): boolean => tryFeed(encoderOf(codec), new Array(length).fill(0)) !== undefined
  const length = range(1, LONGEST_SAMPLE).find(isTaken)
  return samplesOfLengths(length ? [length] : [])
}

/**
 * Checks a codec on a fixed set of inputs: the round trip, the size and emit bounds, the life cycle of its feeds, that
 * chunk cuts do not matter, that its own options work, and that an `onRun` agrees with its feed. It needs no test runner.
 *
 * @throws An `Error` that names the broken rule and its cure. Where data shows the fault, the error's `input` is the
 * smallest such data found, as a `Uint8Array`.
 */
export function verifyCodec(codec: EncoderDecoder, options?: VerifyOptions): void
/** The plain check, as in `codecs.forEach(verifyCodec)`. */
export function verifyCodec(codec: EncoderDecoder): void
export function verifyCodec(codec: EncoderDecoder, options?: VerifyOptions): void {
  const { thorough = false, aliases = '' } = options ?? {}
  if (typeof aliases !== 'string') throw wrongTypeError('aliases as a string', aliases)
  // It throws for anything but a codec.
  directionsOf(codec)
  // A config that has lost an option may fail any other check, for no reason that shows.
  checkWith(codec)
  checkPlainFields(codec)
  checkRunIsUsed(codec)

  let messages = checkMessages(codec, samples())
  if (!hasData(messages)) messages = checkMessages(codec, samplesOfFixedLength(codec))
  if (!hasData(messages)) throw new Error(`${codec.name} refuses all data`)

  checkRunOnBadText(codec, messages)
  // Only here is it wrong for an `onRun` to pass over whitespace or to read an alias.
  const strict = tryWith(codec, strictOptions(codec.config))
  if (strict) checkRunOnBadText(strict, messages)
  checkOptions(codec, messages)
  if (thorough) checkThoroughly(codec, messages, aliases)
}
