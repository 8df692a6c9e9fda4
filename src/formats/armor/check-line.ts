// OpenPGP's check line: `=` and the CRC-24 of the data in Base64. RFC 9580, section 6.1.
import { Base64 } from '../../codecs/base64.js'
import type { Units } from '../../core/basics/input.js'

/** It takes a malformed line too, which must not make a block fail. A line of only `=` is wrapped padding. */
const CHECK_LINE_START = /\s=+ ?[^\s=]/

/** Where the check line starts in the end of a body, or -1. It may follow a space, if the line ends were lost. */
export function findCheckLine(tail: string): number {
  const text = tail.trimEnd()
  const lastLine = Math.max(0, text.lastIndexOf('\n'), text.lastIndexOf('\r'))
  const index = text.slice(lastLine).search(CHECK_LINE_START)
  return index < 0 ? -1 : lastLine + index + 1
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

  add(bytes: Units): this {
    remainders ??= new Int32Array(256).map((_, byte) => remainderOf(byte))
    const table = remainders
    let crc = this.#crc
    for (let i = 0; i < bytes.length; i++) crc = ((crc << 8) & ALL_BITS) ^ table[(crc >> 16) ^ bytes[i]]
    this.#crc = crc
    return this
  }

  matches(checkLine: string): boolean {
    const crc = this.#crc
    return checkLine === `=${Base64.Default.encode(Uint8Array.of(crc >> 16, crc >> 8, crc))}`
  }
}
