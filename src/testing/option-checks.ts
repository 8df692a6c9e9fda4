// Tries other values for a format's custom options. There is no way to know which values the author supports, or
// whether an option is meant to affect both directions. So a variant fails only if no correct codec could behave as it
// does.
import type { EncoderDecoder } from '../core/codec.js'
import { checkBothSides, checkChunkBoundaries, checkEmitBound, checkSize, roundTrip } from './checks.js'
import { type CustomOption, customOptionsOf } from './custom-options.js'
import { checkEach, quote, verificationError } from './failures.js'
import { checkOnRun, checkOnRunWithInvalidText } from './on-run-checks.js'
import { decoderOf, encoderOf, isSame, type Message, tryRunFeed, tryWith } from './sides.js'

/** The result of encoding and decoding one sample with a changed option. */
interface RoundTrip extends Message {
  /** The text that the original codec writes. */
  readonly originalText: number[]
  /** The decoded text, or `undefined` if the decoder rejects it. */
  readonly decoded: number[] | undefined
}

interface Variant {
  readonly codec: EncoderDecoder
  readonly results: RoundTrip[]
}

const dataOf = (results: RoundTrip[]): number[][] => results.map(({ data }) => data)
const isTextChanged = ({ text, originalText }: RoundTrip): boolean => !isSame(text, originalText)
const succeeded = ({ data, decoded }: RoundTrip): boolean => isSame(decoded, data)
const decodesWrongly = (result: RoundTrip): boolean => result.decoded !== undefined && !succeeded(result)

function variantsFor(codec: EncoderDecoder, { key, alternatives }: CustomOption, messages: Message[]): Variant[] {
  return alternatives.flatMap((other) => {
    const variant = tryWith(codec, { [key]: other })
    return variant ? [{ codec: variant, results: roundTripsOf(variant, messages) }] : []
  })
}

function roundTripsOf(variant: EncoderDecoder, messages: Message[]): RoundTrip[] {
  return messages.flatMap(({ data, text: originalText }) => {
    const text = tryRunFeed(encoderOf(variant), data)
    return text ? [{ data, text, originalText, decoded: tryRunFeed(decoderOf(variant), text) }] : []
  })
}

/**
 * Whether different data encodes to the same text, as when an option masks or truncates it. No decoder can reverse
 * that.
 */
function isLossy({ results }: Variant): boolean {
  const countDistinct = (lists: number[][]): number => new Set(lists.map(String)).size
  return countDistinct(results.map(({ text }) => text)) < countDistinct(dataOf(results))
}

/** Whether the same data always encodes to the same text. An option that adds a salt makes the text vary. */
function isDeterministic({ codec, results }: Variant): boolean {
  return results.every(({ data, text }) => isSame(tryRunFeed(encoderOf(codec), data), text))
}

/** Whether the option changes the text so that the round trip fails, but has no effect on the decoder. */
function isIgnoredByDecoder(codec: EncoderDecoder, variant: Variant): boolean {
  const decodesAsBefore = ({ data, text, originalText, decoded }: RoundTrip): boolean =>
    isSame(tryRunFeed(decoderOf(codec), text), decoded) &&
    isSame(tryRunFeed(decoderOf(variant.codec), originalText), data)
  return !variant.results.every(succeeded) && !isLossy(variant) && variant.results.every(decodesAsBefore)
}

function ignoredOptionError(codec: EncoderDecoder, key: string, { data, text }: RoundTrip): Error {
  const problem = `option: '${key}' makes the encoder write ${quote(text)}, but the decoder ignores the option`
  const advice = `Read config.${key} in the decoder too, or accept both forms`
  return verificationError(codec, data, new Error(`${problem}. ${advice}`))
}

function checkVariantOnRun({ codec, results }: Variant): void {
  checkEach(codec, dataOf(results), (data) => {
    const text = tryRunFeed(encoderOf(codec), data)
    if (text) checkOnRun(codec, { data, text })
  })
  checkOnRunWithInvalidText(codec, results)
}

function checkBooleanOption(codec: EncoderDecoder, key: string, variant: Variant): void {
  const { results } = variant
  if (!isDeterministic(variant)) return
  const failed = results.find((result) => !succeeded(result))
  if (failed && isIgnoredByDecoder(codec, variant)) throw ignoredOptionError(variant.codec, key, failed)
  checkVariantOnRun(variant)

  const isDecodeOnly = !results.some(isTextChanged)
  const isEncodeOnly = isLossy(variant) || results.every(({ data, decoded }) => data.length === 0 || !decoded)
  if (isDecodeOnly || isEncodeOnly) return
  checkEach(variant.codec, dataOf(results), (data) => {
    const message = roundTrip(variant.codec, data)
    // The life cycle is not checked, because the option may change what a flush does.
    if (message) checkBothSides(variant.codec, message, [checkSize, checkEmitBound, checkChunkBoundaries])
  })
}

/** Checks a number or string option. The values that were tried are guesses, and may not be valid. */
function checkGuessedValues(codec: EncoderDecoder, key: string, variants: Variant[]): void {
  const changing = variants.filter((variant) => variant.results.some(isTextChanged) && isDeterministic(variant))
  // An option that is an enum may treat all unknown values alike, and the two feeds may disagree on how. So the guesses
  // prove nothing unless they give at least two different texts.
  const texts = new Set(changing.map(({ results }) => results.map(({ text }) => text).join(' ')))
  if (texts.size < 2) return

  // If a guess is invalid, a correct decoder may reject the text, but it must not return different bytes.
  if (changing.every((variant) => variant.results.some(decodesWrongly) && isIgnoredByDecoder(codec, variant))) {
    const [{ codec: variant, results }] = changing
    throw ignoredOptionError(variant, key, results.filter(decodesWrongly)[0])
  }
  const working = changing.find(({ results }) => results.every(succeeded))
  if (working) checkVariantOnRun(working)
}

/** To save time, variants get every fifth sample. 5 is coprime to the 6 kinds of sample, so every kind is included. */
const SAMPLE_STEP = 5
/** A format with a fixed data length accepts so few samples that none should be left out. */
const MAX_SAMPLES_TO_USE_ALL = 60

export function checkOptions(codec: EncoderDecoder, allMessages: Message[]): void {
  const step = allMessages.length > MAX_SAMPLES_TO_USE_ALL ? SAMPLE_STEP : 1
  const messages = allMessages.filter((_, index) => index % step === 0)
  for (const option of customOptionsOf(codec.config)) {
    // If a round trip fails, all samples are needed to tell whether the option is lossy.
    const variants = variantsFor(codec, option, messages).map((variant) =>
      variant.results.every(succeeded) ? variant : { ...variant, results: roundTripsOf(variant.codec, allMessages) },
    )
    if (typeof option.value !== 'boolean') checkGuessedValues(codec, option.key, variants)
    else for (const variant of variants) checkBooleanOption(codec, option.key, variant)
  }
}
