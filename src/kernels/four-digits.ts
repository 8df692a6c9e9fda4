// These functions read four digits at once, and pack their values into one number with `bits` bits for each, the first
// digit highest. The result is negative if any character is not a digit. There is one function for each type of text,
// because checking the type for every character takes up to twice as long.
import { MAX_BYTE } from '../core/basics/characters.js'
import type { UnitArray } from '../core/basics/input.js'

export function readFourChars(values: Int8Array, bits: number, text: string, index: number): number {
  const a = text.charCodeAt(index)
  const b = text.charCodeAt(index + 1)
  const c = text.charCodeAt(index + 2)
  const d = text.charCodeAt(index + 3)
  if ((a | b | c | d) > MAX_BYTE) return -1
  return (((((values[a] << bits) | values[b]) << bits) | values[c]) << bits) | values[d]
}

export function readFourUnits(values: Int8Array, bits: number, text: UnitArray, index: number): number {
  const a = text[index]
  const b = text[index + 1]
  const c = text[index + 2]
  const d = text[index + 3]
  if ((a | b | c | d) > MAX_BYTE) return -1
  return (((((values[a] << bits) | values[b]) << bits) | values[c]) << bits) | values[d]
}
