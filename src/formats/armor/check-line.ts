// OpenPGP's check line: `=` and the CRC-24 of the data in Base64. RFC 9580, section 6.1.
import { Base64 } from '../../codecs/base64.js'
import { MAX_ASCII, SPACE } from '../../core/basics/characters.js'
import type { UnitArray } from '../../core/basics/input.js'
import { startOfLastLine } from './prefix.js'

/** It takes a malformed line too, which must not make a block fail. A line of only `=` is wrapped padding. */
const CHECK_LINE_START = /\s=+ ?[^\s=]/
/** With nothing in front to set it off, it has to be well-formed. */
const JOINED_CHECK_LINE = /=(?:[A-Za-z\d+]|\\?\/){4}$/
const GROUP = 4

/** How many digits and pad characters a stretch of a body has. */
export function countCharacters(text: string): number {
  let count = 0
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i)
    if (code > SPACE && code <= MAX_ASCII) count++
  }
  return count
}

/**
 * Where the check line starts in the end of a body, or -1. If the line ends were lost, it follows a space or the data.
 *
 * @param countBefore Counts the characters of the whole body up to an index of `tail`.
 */
export function findCheckLine(tail: string, countBefore: (index: number) => number): number {
  const text = tail.trimEnd()
  const lineEnd = Math.max(0, startOfLastLine(text) - 1)
  const blank = text.slice(lineEnd).search(CHECK_LINE_START)
  if (blank >= 0) return lineEnd + blank + 1
  const start = text.search(JOINED_CHECK_LINE)
  // A `=` that completes a group is padding, and what follows it is more data.
  return start >= 0 && countBefore(start) % GROUP !== GROUP - 1 ? start : -1
}

const CRC_OF_NOTHING = 0xb704ce
const GENERATOR = 0x1864cfb
const TOP_BIT = 0x800000
const ALL_BITS = 0xffffff

let remainders: Int32Array | undefined

function remainderOf(byte: number): number {
  let crc = byte << 16
  for (let bit = 0; bit < 8; bit++) crc = crc & TOP_BIT ? (crc << 1) ^ GENERATOR : crc << 1
  return crc
}

export class Checksum {
  #crc = CRC_OF_NOTHING

  add(bytes: UnitArray): this {
    remainders ??= new Int32Array(256).map((_, byte) => remainderOf(byte))
    const table = remainders
    let crc = this.#crc
    for (let i = 0; i < bytes.length; i++) crc = ((crc << 8) & ALL_BITS) ^ table[(crc >> 16) ^ bytes[i]]
    this.#crc = crc
    return this
  }

  get line(): string {
    const crc = this.#crc
    return `=${Base64.Default.encode(Uint8Array.of(crc >> 16, crc >> 8, crc))}`
  }
}
