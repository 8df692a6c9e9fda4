// Tries other values for the options that a format adds. Nothing says which values the author meant to work, nor that
// an option is meant for both directions, so a variant is blamed only where no such excuse is left.
import type { EncoderDecoder } from '../core/codec.js'
import { checkBothSides, checkCuts, checkEmitBound, checkSize, roundTrip } from './checks.js'
import { checkEach, failure, showText } from './faults.js'
import { type OwnOption, ownOptionsOf } from './own-options.js'
import { checkRun, checkRunOnBadText } from './run-checks.js'
import { decoderOf, encoderOf, isSame, type Message, tryFeed, tryWith } from './sides.js'

/** One sample under another value of an option. */
interface Trip extends Message {
  /** The text without the change. */
  readonly usualText: number[]
  /** What the text decodes to, unless it is refused. */
  readonly decoded: number[] | undefined
}

interface Variant {
  readonly codec: EncoderDecoder
  readonly trips: Trip[]
}

const dataOf = (trips: Trip[]): number[][] => trips.map(({ data }) => data)
const isChanged = ({ text, usualText }: Trip): boolean => !isSame(text, usualText)
const comesBack = ({ data, decoded }: Trip): boolean => isSame(decoded, data)
const isMisread = (trip: Trip): boolean => trip.decoded !== undefined && !comesBack(trip)

function variantsFor(codec: EncoderDecoder, { key, others }: OwnOption, messages: Message[]): Variant[] {
  return others.flatMap((other) => {
    const variant = tryWith(codec, { [key]: other })
    return variant ? [{ codec: variant, trips: tripsOf(variant, messages) }] : []
  })
}

function tripsOf(variant: EncoderDecoder, messages: Message[]): Trip[] {
  return messages.flatMap(({ data, text: usualText }) => {
    const text = tryFeed(encoderOf(variant), data)
    return text ? [{ data, text, usualText, decoded: tryFeed(decoderOf(variant), text) }] : []
  })
}

/** Whether different data get the same text, as when an option masks or shortens it. No decoder could undo that. */
function isLossy({ trips }: Variant): boolean {
  const countOf = (lists: number[][]): number => new Set(lists.map(String)).size
  return countOf(trips.map(({ text }) => text)) < countOf(dataOf(trips))
}

/** Whether the same data always gets the same text, unlike with an option that adds a salt. */
function isRepeatable({ codec, trips }: Variant): boolean {
  return trips.every(({ data, text }) => isSame(tryFeed(encoderOf(codec), data), text))
}

/** Whether the text has changed so that it does not come back, while the decoder does just what it did before. */
function isIgnoredByDecoder(codec: EncoderDecoder, variant: Variant): boolean {
  const isAsBefore = ({ data, text, usualText, decoded }: Trip): boolean =>
    isSame(tryFeed(decoderOf(codec), text), decoded) && isSame(tryFeed(decoderOf(variant.codec), usualText), data)
  return !variant.trips.every(comesBack) && !isLossy(variant) && variant.trips.every(isAsBefore)
}

function ignoredOption(codec: EncoderDecoder, key: string, { data, text }: Trip): Error {
  const problem = `option: the encoder obeys '${key}' and writes ${showText(text)}, but the decoder ignores it`
  return failure(codec, data, new Error(`${problem}. Read config.${key} in the decoder too, or accept both forms`))
}

function checkRunOf({ codec, trips }: Variant): void {
  checkEach(codec, dataOf(trips), (data) => {
    const text = tryFeed(encoderOf(codec), data)
    if (text) checkRun(codec, { data, text })
  })
  checkRunOnBadText(codec, trips)
}

function checkSwitch(codec: EncoderDecoder, key: string, variant: Variant): void {
  const { trips } = variant
  if (!isRepeatable(variant)) return
  const lost = trips.find((trip) => !comesBack(trip))
  if (lost && isIgnoredByDecoder(codec, variant)) throw ignoredOption(variant.codec, key, lost)
  checkRunOf(variant)

  const isOnlyForReading = !trips.some(isChanged)
  const isOnlyForWriting = isLossy(variant) || trips.every(({ data, decoded }) => data.length === 0 || !decoded)
  if (isOnlyForReading || isOnlyForWriting) return
  checkEach(variant.codec, dataOf(trips), (data) => {
    const message = roundTrip(variant.codec, data)
    // Not the life cycle, since an option may well be about what a flush does.
    if (message) checkBothSides(variant.codec, message, [checkSize, checkEmitBound, checkCuts])
  })
}

/** A number or a string, whose other values are guesses. */
function checkGuesses(codec: EncoderDecoder, key: string, variants: Variant[]): void {
  const changing = variants.filter((variant) => variant.trips.some(isChanged) && isRepeatable(variant))
  // An option that is one of a few words treats all other words alike, and each feed may do so in its own way.
  const texts = new Set(changing.map(({ trips }) => trips.map(({ text }) => text).join(' ')))
  if (texts.size < 2) return

  // To refuse the text may be the decoder's right answer to a bad guess. To give other bytes is not.
  if (changing.every((variant) => variant.trips.some(isMisread) && isIgnoredByDecoder(codec, variant))) {
    const [{ codec: variant, trips }] = changing
    throw ignoredOption(variant, key, trips.filter(isMisread)[0])
  }
  const working = changing.find(({ trips }) => trips.every(comesBack))
  if (working) checkRunOf(working)
}

/** With so many variants, each gets only some of the samples. The step is prime to the kinds of data for each length. */
const SAMPLE_STEP = 5
const FEW_SAMPLES = 60

export function checkOptions(codec: EncoderDecoder, allMessages: Message[]): void {
  const step = allMessages.length > FEW_SAMPLES ? SAMPLE_STEP : 1
  const messages = allMessages.filter((_, index) => index % step === 0)
  for (const option of ownOptionsOf(codec.config)) {
    // Whether an option loses data shows only on all of the samples.
    const variants = variantsFor(codec, option, messages).map((variant) =>
      variant.trips.every(comesBack) ? variant : { ...variant, trips: tripsOf(variant.codec, allMessages) },
    )
    if (typeof option.value !== 'boolean') checkGuesses(codec, option.key, variants)
    else for (const variant of variants) checkSwitch(codec, option.key, variant)
  }
}
