// Holds an author's `onRun` against the feed that it stands in for.
import { LINE_FEED, MAX_BYTE, SPACE } from '../core/basics/characters.js'
import type { TextInput } from '../core/basics/input.js'
import type { EncoderDecoder } from '../core/codec.js'
import { isMalformed } from '../core/errors.js'
import type { OnRun } from '../core/pump/on-run.js'
import type { Pump } from '../core/pump/pump.js'
import { failure, messageOf, showText } from './faults.js'
import { charactersToPlant, planted, range, someMessages } from './samples.js'
import { decoderOf, encoderOf, type Message, type Side, throughPump } from './sides.js'
import { watched } from './watched-run.js'

/** A new pump that builds no errors, and whose `onRun` has gone through `wrapRun`. */
function openWrapped(side: Side, wrapRun: (onRun: OnRun) => OnRun | undefined): Pump {
  return side.direction.open({ skipsErrorDetails: true, wrapRun })
}

function hasRun(side: Side): boolean {
  let isFound = false
  openWrapped(side, () => {
    isFound = true
    return undefined
  })
  return isFound
}

export function checkRunIsUsed(codec: EncoderDecoder): void {
  if (codec.config.format.isAscii === false && [encoderOf(codec), decoderOf(codec)].some(hasRun)) {
    throw new Error(`${codec} has an onRun that is never called, since its format is not ASCII. Remove it`)
  }
}

/** One way to put input through a pump. */
interface Trial {
  readonly input: number[]
  /** The length of the first of two chunks. */
  readonly cut?: number
  /** The size of the output array. */
  readonly room: number
}

/** In bytes where that can be, since only then is a code above 127 sure to reach `onRun` as it is. */
function pack(side: Side, units: number[]): TextInput {
  return units.every((unit) => unit <= MAX_BYTE) ? Uint8Array.from(units) : side.pack(units)
}

/** The output or the error, in a form that can be compared. */
function outcomeOf(side: Side, pump: Pump, { input, cut = 0, room }: Trial): string {
  const target = new Uint8Array(room)
  try {
    const first = throughPump(pump, pack(side, input.slice(0, cut)), false, target)
    const output = [...first, ...throughPump(pump, pack(side, input.slice(cut)), true, target)]
    return side.name === 'encoder' ? showText(output) : `[${output.join(', ')}]`
  } catch (error) {
    return isMalformed(error) ? `${error.code} at ${error.position}` : `the error "${messageOf(error)}"`
  }
}

function outcomeOfFeed(side: Side, trial: Trial): string {
  return outcomeOf(
    side,
    openWrapped(side, () => undefined),
    trial,
  )
}

/** What goes wrong with `onRun` in this trial, if anything. */
function problemIn(side: Side, trial: Trial, expected: string, cure: string): string | undefined {
  let brokenRule: string | undefined
  const pump = openWrapped(side, (onRun) => (input, output) => {
    try {
      return watched(onRun)(input, output)
    } catch (error) {
      brokenRule = messageOf(error)
      throw error
    }
  })
  const actual = outcomeOf(side, pump, trial)
  if (brokenRule) return brokenRule
  return actual === expected ? undefined : `leads to ${actual}, and the feed alone to ${expected}. ${cure}`
}

const CURES = {
  plain: 'It must do just what the feed would, under every option, and keep the state of the feed up to date',
  cut: 'It must take only whole groups, and nothing while the feed is in the middle of one',
  small: 'It must stop before a group that output has no room for',
  planted: 'It must stop before a group that is not plain: whitespace, padding, codes above 127, too large a value',
}

const LONGEST_GROUP = 12
const SMALL_ROOMS = [1, 2, 3, 5, 7, 11]

/** Holds `onRun` against the feed on good input: whole, cut inside a group, and with little room. */
export function checkRun(codec: EncoderDecoder, { data, text }: Message): void {
  const room = 2 * (data.length + text.length) + LONGEST_GROUP
  for (const side of [encoderOf(codec), decoderOf(codec)].filter(hasRun)) {
    const input = side.name === 'encoder' ? data : text
    const expected = outcomeOfFeed(side, { input, room })
    const check = (trial: Trial, situation: string, cure: string): void => {
      const problem = problemIn(side, trial, expected, cure)
      if (problem) throw new Error(`onRun: ${situation}, the ${side.name}'s onRun ${problem}`)
    }
    check({ input, room }, 'on good input', CURES.plain)
    for (const cut of range(1, Math.min(LONGEST_GROUP, input.length))) {
      check({ input, room, cut }, `when the input is cut at ${cut}`, CURES.cut)
    }
    for (const small of SMALL_ROOMS) check({ input, room: small }, `with an output of ${small}`, CURES.small)
  }
}

/** Long enough that `onRun` is asked at all. The samples start with zeros, with 255s and with random bytes. */
const PLANTED_LENGTH = 12
const PLANTED_SAMPLES = 3

function* plantedTrials(text: number[], code: number, room: number): Generator<Trial> {
  for (const input of planted(text, code)) {
    yield { input, room }
    // An `onRun` may pass over whitespace only in front, where it is sure to find some only if a chunk starts with it.
    if (code === SPACE || code === LINE_FEED) yield { input, room, cut: input.indexOf(code) }
  }
}

/** Holds the decoder's `onRun` against its feed on text with one character changed or added. */
export function checkRunOnBadText(codec: EncoderDecoder, messages: Message[]): void {
  const side = decoderOf(codec)
  if (!hasRun(side)) return
  for (const { data, text } of someMessages(messages, PLANTED_LENGTH, PLANTED_SAMPLES)) {
    const room = 2 * data.length + LONGEST_GROUP
    for (const code of charactersToPlant(text)) {
      for (const trial of plantedTrials(text, code, room)) {
        const problem = problemIn(side, trial, outcomeOfFeed(side, trial), CURES.planted)
        if (!problem) continue
        const situation = `with ${showText([code])} planted, in ${showText(trial.input)}`
        throw failure(codec, data, new Error(`onRun: ${situation}, the decoder's onRun ${problem}`))
      }
    }
  }
}
