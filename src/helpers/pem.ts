import { Base64 } from '../codecs/base64.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { type Bytes, checkText, type DataInput, type TextInput, wrongType } from '../core/input.js'
import { toNewArray } from '../core/message.js'
import { stringOf } from '../core/scratch.js'
import { LONGEST_LABEL, PemScanner } from './pem-scanner.js'

/** One block of a PEM file. */
export interface PemBlock {
  /** What follows BEGIN and END, such as `CERTIFICATE`. */
  label: string
  bytes: Bytes
}

/** RFC 7468: visible characters, with single hyphens or spaces between them. */
const LABEL = /^([!-,.-~]([- ]?[!-,.-~])*)?$/

/** Writes one block as RFC 7468 has it: lines of 64, and a line feed at the end. */
export function encodePem(label: string, data: DataInput): string {
  if (typeof label !== 'string') throw wrongType('a string as label', label)
  if (label.length > LONGEST_LABEL || !LABEL.test(label)) {
    throw new RangeError(
      `A PEM label is up to ${LONGEST_LABEL} visible ASCII characters, with single hyphens or spaces between them`,
    )
  }
  const body = Base64.Pem.encode(data)
  return `-----BEGIN ${label}-----\n${body}${body && '\n'}-----END ${label}-----\n`
}

function asString(text: TextInput): string {
  if (typeof text === 'string') return text
  // Widening keeps one character for each byte, whatever the prose holds, so that positions stay true.
  const units = Uint16Array.from(text)
  try {
    return stringOf(units, units.length)
  } finally {
    units.fill(0)
  }
}

let bodyCodec: EncoderDecoder | undefined

/** Reads every block, and passes over the prose around them. Text with no block is an error. */
export function decodePem(text: TextInput): PemBlock[] {
  // With aliases, the hyphens of a damaged boundary would pass for data.
  bodyCodec ??= Base64.Pem.with({ acceptAliases: false })
  const { decoding } = directionsOf(bodyCodec)
  const whole = asString(checkText(text))
  const blocks: PemBlock[] = []
  try {
    for (const body of new PemScanner().scan(whole, true)) {
      blocks.push({ label: body.label, bytes: toNewArray(decoding, body.text, decoding.open(body.position)) })
    }
  } catch (error) {
    for (const block of blocks) block.bytes.fill(0)
    throw error
  }
  return blocks
}
