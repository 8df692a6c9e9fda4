// Generates the inputs for the checks. They are the same on every run.
import { MAX_BYTE } from '../core/basics/characters.js'
import type { Message } from './sides.js'

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i)
}

/** A linear congruential generator. It returns the top byte of its state, because the low bits have short periods. */
export function randomBytes(): () => number {
  const multiplier = 1664525
  const increment = 1013904223
  let state = 1
  return () => {
    state = (state * multiplier + increment) % 2 ** 32
    return Math.floor(state / 2 ** 24)
  }
}

/** Long enough for many groups and lines, and short enough to keep the checks quick. */
export const MAX_SAMPLE_LENGTH = 1000

/** Yields six kinds of data for each length. */
export function* samplesOfLengths(lengths: number[]): Generator<number[]> {
  const random = randomBytes()
  const ascii = (): number => Math.floor(random() / 2)
  const mostlyZero = (): number => (random() < 160 ? 0 : random())
  const fills = [() => 0, () => MAX_BYTE, random, random, ascii, mostlyZero]
  for (const length of lengths) {
    for (const fill of fills) yield Array.from({ length }, fill)
  }
}

/** Yields the standard samples, shortest first. */
export function* samples(): Generator<number[]> {
  yield []
  for (const byte of range(0, MAX_BYTE)) yield [byte]
  yield* samplesOfLengths([...range(2, 40), 63, 64, 65, 255, 256, 257, MAX_SAMPLE_LENGTH])
}

/**
 * Returns the first `count` messages that have at least `minLength` bytes, or the last `count` if none is that long.
 */
export function pickMessages(messages: Message[], minLength: number, count: number): Message[] {
  const longEnough = messages.filter(({ data }) => data.length >= minLength)
  return longEnough.length > 0 ? longEnough.slice(0, count) : messages.slice(-count)
}

/**
 * A text is mutated at this many indexes from its start, which covers a group of any usual size, and at a few from its
 * end.
 */
const LEADING_INDEXES = 10
const TRAILING_INDEXES = 3

/** Returns every code up to 255, and some higher codes that have the same low byte as a character of the text. */
export function mutationCharacters(text: number[]): number[] {
  const lookalikes = text.slice(0, 2).flatMap((code) => [0x100, 0x2000].map((base) => base + (code & MAX_BYTE)))
  return [...range(0, MAX_BYTE), ...lookalikes]
}

/** Yields copies of the text in which `code` replaces a character or is inserted, near the start and near the end. */
export function* mutations(text: number[], code: number): Generator<number[]> {
  for (let index = 0; index <= text.length; index++) {
    if (index >= LEADING_INDEXES && index < text.length - TRAILING_INDEXES) continue
    const before = text.slice(0, index)
    if (index < text.length) yield [...before, code, ...text.slice(index + 1)]
    yield [...before, code, ...text.slice(index)]
  }
}
