// The inputs of the checks. They are the same on every run.
import { MAX_BYTE } from '../core/basics/characters.js'
import type { Message } from './sides.js'

export function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => first + i)
}

/** A linear congruential generator. Only its top byte is random enough. */
export function randomBytes(): () => number {
  const multiplier = 1664525
  const increment = 1013904223
  let state = 1
  return () => {
    state = (state * multiplier + increment) % 2 ** 32
    return Math.floor(state / 2 ** 24)
  }
}

export const LONGEST_SAMPLE = 1000

/** A few kinds of data for each length. */
export function* samplesOfLengths(lengths: number[]): Generator<number[]> {
  const random = randomBytes()
  const ascii = (): number => Math.floor(random() / 2)
  const mostlyZero = (): number => (random() < 160 ? 0 : random())
  const fills = [() => 0, () => MAX_BYTE, random, random, ascii, mostlyZero]
  for (const length of lengths) {
    for (const fill of fills) yield Array.from({ length }, fill)
  }
}

/** Shortest first. */
export function* samples(): Generator<number[]> {
  yield []
  for (const byte of range(0, MAX_BYTE)) yield [byte]
  yield* samplesOfLengths([...range(2, 40), 63, 64, 65, 255, 256, 257, LONGEST_SAMPLE])
}

/** The first few messages with at least `length` bytes, or else the longest few. */
export function someMessages(messages: Message[], length: number, count: number): Message[] {
  const longEnough = messages.filter(({ data }) => data.length >= length)
  return longEnough.length > 0 ? longEnough.slice(0, count) : messages.slice(-count)
}

/** Bad characters go in this many places at the start of a text, which covers a group of any usual size. */
const FIRST_PLACES = 10
const LAST_PLACES = 3

/** Every byte, and wider characters whose low byte is one of the text's own. */
export function charactersToPlant(text: number[]): number[] {
  const lookalikes = text.slice(0, 2).flatMap((code) => [0x100, 0x2000].map((page) => page + (code & MAX_BYTE)))
  return [...range(0, MAX_BYTE), ...lookalikes]
}

/** The text with `code` in place of another character or in front of it, near each end. */
export function* planted(text: number[], code: number): Generator<number[]> {
  for (let at = 0; at <= text.length; at++) {
    if (at >= FIRST_PLACES && at < text.length - LAST_PLACES) continue
    const before = text.slice(0, at)
    if (at < text.length) yield [...before, code, ...text.slice(at + 1)]
    yield [...before, code, ...text.slice(at)]
  }
}
