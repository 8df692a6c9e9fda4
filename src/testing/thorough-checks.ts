// The two checks of `thorough`. A right codec may fail them: it need not call `reserve`, and may have aliases.
import type { EncoderDecoder } from '../core/codec.js'
import { characterClassesOf } from '../core/pump/character-classes.js'
import { failure, messageOf, showText } from './faults.js'
import { charactersToPlant, planted, randomBytes, someMessages } from './samples.js'
import { decoderOf, encoderOf, isRefusal, isSame, type Message, throughFeed, tryFeed, tryWith } from './sides.js'

/** Each character that the format writes, with a message that has it. */
type Digits = Map<number, Message>

/** A format of one fixed length has too few samples to show all of its digits. */
const MORE_SAMPLES = 300
const SHORT_LENGTH = 4

function digitsOf(codec: EncoderDecoder, messages: Message[]): Digits {
  const random = randomBytes()
  const [{ data: model }] = someMessages(messages, SHORT_LENGTH, 1)
  const all = [...messages]
  for (let i = 0; i < MORE_SAMPLES; i++) {
    const data = model.map(random)
    const text = tryFeed(encoderOf(codec), data)
    if (text && isSame(tryFeed(decoderOf(codec), text), data)) all.push({ data, text })
  }
  const classes = characterClassesOf(codec.config)
  const digits: Digits = new Map()
  for (const message of all) {
    for (const code of message.text) if (!classes[code] && !digits.has(code)) digits.set(code, message)
  }
  return digits
}

/** Each try makes a codec, and a format beyond ASCII may have thousands of digits. */
const MOST_DIGITS_TRIED = 512

/** `reserve` guards against every option at once, so one of them is enough to show that it is missing. */
function checkReserved(codec: EncoderDecoder, digits: Digits): void {
  for (const [code, { data, text }] of [...digits].slice(0, MOST_DIGITS_TRIED)) {
    const variant = tryWith(codec, { ignore: codec.config.ignore + String.fromCharCode(code) })
    // A mere separator can be skipped with no harm.
    if (!variant || isSame(tryFeed(decoderOf(variant), text), data)) continue
    const cure = 'Call this.reserve() in the constructor of the config, with every character that the encoder writes'
    throw failure(variant, data, new Error(`reserve: an option can skip the digit ${showText([code])}. ${cure}`))
  }
}

/** What is wrong with the decoder's answer to a text that holds the foreign `code`, if anything. */
function problemWith(codec: EncoderDecoder, text: number[], code: number): string | undefined {
  try {
    const data = throughFeed(decoderOf(codec), text)
    // It may be a digit after all, which no sample has needed.
    if (tryFeed(encoderOf(codec), data)?.includes(code)) return undefined
    return 'lets it through'
  } catch (error) {
    return isRefusal(error) ? undefined : `throws an error of another kind (${messageOf(error)})`
  }
}

function checkForeign(codec: EncoderDecoder, messages: Message[], digits: Digits, aliases: string): void {
  const classes = characterClassesOf(codec.config)
  const isForeign = (code: number): boolean =>
    !digits.has(code) && !classes[code] && !aliases.includes(String.fromCharCode(code))
  // A single byte has a tail in most formats. The longer ones are zeros, 255s and random bytes.
  for (const { data, text } of [...someMessages(messages, 1, 1), ...someMessages(messages, SHORT_LENGTH, 3)]) {
    for (const code of charactersToPlant(text).filter(isForeign)) {
      for (const badText of planted(text, code)) {
        const problem = problemWith(codec, badText, code)
        if (!problem) continue
        const finding = `the encoder never writes ${showText([code])}, but in ${showText(badText)} the decoder ${problem}`
        const cure = "Call this.fail('INVALID_CHARACTER') in onChar, or name the character in `aliases`"
        throw failure(codec, data, new Error(`foreign character: ${finding}. ${cure}`))
      }
    }
  }
}

export function checkThoroughly(codec: EncoderDecoder, messages: Message[], aliases: string): void {
  const digits = digitsOf(codec, messages)
  checkReserved(codec, digits)
  checkForeign(codec, messages, digits, aliases)
}
