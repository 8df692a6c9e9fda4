// The two checks of the `thorough` option. They are optional because a correct codec can fail them: it does not have to
// call `reserve`, and it may accept aliases.
import type { EncoderDecoder } from '../core/codec.js'
import { characterClassesOf } from '../core/pump/character-classes.js'
import { messageOf, quote, verificationError } from './failures.js'
import { mutationCharacters, mutations, pickMessages, randomBytes } from './samples.js'
import { decoderOf, encoderOf, isRejection, isSame, type Message, runFeed, tryRunFeed, tryWith } from './sides.js'

/** Maps each character that the encoder writes to a message that contains it. */
type Digits = Map<number, Message>

/** A format with a fixed data length accepts too few of the standard samples for all of its digits to appear. */
const EXTRA_SAMPLES = 300
/** Enough bytes for a whole group in most formats. */
const MIN_SAMPLE_LENGTH = 4

function digitsOf(codec: EncoderDecoder, messages: Message[]): Digits {
  const random = randomBytes()
  const [{ data: template }] = pickMessages(messages, MIN_SAMPLE_LENGTH, 1)
  const all = [...messages]
  for (let i = 0; i < EXTRA_SAMPLES; i++) {
    const data = template.map(random)
    const text = tryRunFeed(encoderOf(codec), data)
    if (text && isSame(tryRunFeed(decoderOf(codec), text), data)) all.push({ data, text })
  }
  const classes = characterClassesOf(codec.config)
  const digits: Digits = new Map()
  for (const message of all) {
    for (const code of message.text) if (!classes[code] && !digits.has(code)) digits.set(code, message)
  }
  return digits
}

/** Each digit needs a new codec, and a non-ASCII format may have thousands of digits. */
const MAX_DIGITS_TO_TRY = 512

/** `reserve` protects a digit from all options at once, so trying `ignore` is enough to show that a call is missing. */
function checkReserved(codec: EncoderDecoder, digits: Digits): void {
  for (const [code, { data, text }] of [...digits].slice(0, MAX_DIGITS_TO_TRY)) {
    const variant = tryWith(codec, { ignore: codec.config.ignore + String.fromCharCode(code) })
    // If the text still decodes correctly, the character is only a separator.
    if (!variant || isSame(tryRunFeed(decoderOf(variant), text), data)) continue
    const advice = "Call this.reserve() in the config's constructor with every character that the encoder writes"
    const problem = `the ignore option accepts the digit ${quote([code])}, which breaks decoding`
    throw verificationError(variant, data, new Error(`reserve: ${problem}. ${advice}`))
  }
}

/** Describes what the decoder does wrong, if anything, with a text that contains the unexpected character `code`. */
function findProblem(codec: EncoderDecoder, text: number[], code: number): string | undefined {
  try {
    const data = runFeed(decoderOf(codec), text)
    // The character may be a valid digit that did not appear in any sample.
    if (tryRunFeed(encoderOf(codec), data)?.includes(code)) return undefined
    return 'accepts it'
  } catch (error) {
    if (isRejection(error)) return undefined
    return `throws an error that is not a MalformedEncodingException (${messageOf(error)})`
  }
}

function checkInvalidCharacters(codec: EncoderDecoder, messages: Message[], digits: Digits, aliases: string): void {
  const classes = characterClassesOf(codec.config)
  const isInvalid = (code: number): boolean =>
    !digits.has(code) && !classes[code] && !aliases.includes(String.fromCharCode(code))
  // A single byte is a partial group in most formats. The longer samples are zeros, 0xff bytes and random bytes.
  for (const { data, text } of [...pickMessages(messages, 1, 1), ...pickMessages(messages, MIN_SAMPLE_LENGTH, 3)]) {
    for (const code of mutationCharacters(text).filter(isInvalid)) {
      for (const invalidText of mutations(text, code)) {
        const problem = findProblem(codec, invalidText, code)
        if (!problem) continue
        const finding = `the encoder never writes ${quote([code])}, but in ${quote(invalidText)} the decoder ${problem}`
        const advice = "Call this.fail('INVALID_CHARACTER') in onChar, or list the character in `aliases`"
        throw verificationError(codec, data, new Error(`invalid character: ${finding}. ${advice}`))
      }
    }
  }
}

export function runThoroughChecks(codec: EncoderDecoder, messages: Message[], aliases: string): void {
  const digits = digitsOf(codec, messages)
  checkReserved(codec, digits)
  checkInvalidCharacters(codec, messages, digits, aliases)
}
