import { Base64 } from '../../codecs/base64.js'
import { withBytes } from '../../core/basics/data.js'
import {
  type Bytes,
  checkText,
  type DataInput,
  isByteArray,
  type TextInput,
  wrongTypeError,
} from '../../core/basics/input.js'
import { clearLastMatch } from '../../core/basics/regexp.js'
import { unitsToString } from '../../core/basics/scratch.js'
import type { EncoderDecoder } from '../../core/codec.js'
import { type ErrorDetails, isMalformed, malformedError, tooLargeError } from '../../core/errors.js'
import { HINTS } from '../../core/pump/hints.js'
import { checkOptionNames } from '../../helpers/arguments.js'
import { TextFileReader } from '../../helpers/text-file.js'
import { LONGEST_LABEL, SIGNED_LABEL } from './boundaries.js'
import { Checksum } from './check-line.js'
import { DAMAGED_BOUNDARY, PREFIXED_LINES } from './damage.js'
import type { Dialect } from './dialect.js'
import { MORE_BLANKS } from './escapes.js'
import { type ArmorEvent, ArmorScanner } from './scanner.js'

/** One block of a PEM file, of OpenPGP armor or of an SSH2 key file. */
export interface PemBlock {
  /** What follows BEGIN and END, such as `CERTIFICATE`. */
  label: string
  bytes: Bytes
  /** The header lines in order, if there are any. With `Proc-Type: 4,ENCRYPTED` among them, `bytes` is ciphertext. */
  headers?: [name: string, value: string][]
  /** Whether the OpenPGP check line is right, if there is one. A wrong one is no error. */
  isChecksumValid?: boolean
}

/** The options of `decodePem`. */
export interface PemOptions {
  /** Whether a body may hold only digits, line ends and complete padding. Off by default. */
  strict?: boolean
}

const OWNER = { name: 'PEM', shouldWipe: true }

/** RFC 7468: visible characters, with single hyphens or spaces between them. */
const LABEL = /^([!-,.-~]([- ]?[!-,.-~])*)?$/

/**
 * Writes bytes as a PEM block: a BEGIN line with `label`, Base64 in lines of 64, and an END line with a line feed. For a
 * label that starts with `PGP `, it also writes the blank line and the checksum line of OpenPGP armor.
 *
 * @example
 * encodePem('KEY', Uint8Array.of(1, 2, 3)) // => '-----BEGIN KEY-----\nAQID\n-----END KEY-----\n'
 */
export function encodePem(label: string, data: DataInput): string {
  if (typeof label !== 'string') throw wrongTypeError('a string as label', label)
  if (label.length > LONGEST_LABEL || !LABEL.test(label)) {
    throw new RangeError(
      `A PEM label is up to ${LONGEST_LABEL} visible ASCII characters, with single hyphens or spaces between them`,
    )
  }
  const body = Base64.Pem.encode(data)
  const isPgp = label.startsWith('PGP ')
  // After this one label, a blank line would announce clear-signed text and not Base64.
  const blankLine = isPgp && label !== SIGNED_LABEL ? '\n' : ''
  const checkLine = isPgp ? withBytes(OWNER, data, (bytes) => `${new Checksum().add(bytes).line}\n`) : ''
  const head = `-----BEGIN ${label}-----\n${blankLine}`
  const tail = `${body && '\n'}${checkLine}-----END ${label}-----\n`
  try {
    return head + body + tail
  } catch {
    throw tooLargeError(head.length + body.length + tail.length)
  }
}

/** The text as a string that has the same positions, and whether each of its characters stands for a byte. */
function asString(text: TextInput): [whole: string, isOfBytes: boolean] {
  if (typeof text === 'string') return [text, false]
  const file = new TextFileReader('PEM')
  let units: Uint16Array | undefined
  try {
    units = Uint16Array.from(isByteArray(text) ? file.read(text, true) : text)
    const whole = unitsToString(units, units.length)
    return file.isUtf16 ? [`\ufeff${whole}`, false] : [whole, isByteArray(text)]
  } finally {
    units?.fill(0)
    file.wipe()
  }
}

/** Reads a header from bytes as UTF-8, or failing that as Latin-1. */
function fromUtf8(bytes: string): string {
  try {
    return decodeURIComponent(escape(bytes))
  } catch {
    return bytes
  }
}

function isStrict(options: unknown): boolean {
  // `list.map(decodePem)` passes an index.
  if (typeof options !== 'object' || options === null) return false
  checkOptionNames(options, ['strict'])
  const { strict = false }: PemOptions = options
  if (typeof strict !== 'boolean') throw wrongTypeError('a boolean as strict', strict)
  return strict
}

let laxCodec: EncoderDecoder | undefined
let strictCodec: EncoderDecoder | undefined

/** It has no aliases, with which the hyphens of a damaged boundary would pass for data. */
function bodyCodec(strict: boolean): EncoderDecoder {
  if (strict) {
    strictCodec ??= Base64.Pem.with({ acceptAliases: false, isLenient: false, ignore: '\r', checkPadding: true })
    return strictCodec
  }
  laxCodec ??= Base64.Pem.with({ acceptAliases: false, ignore: MORE_BLANKS })
  return laxCodec
}

const DIALECT: Dialect = { isBase64: true, readsUuencode: false, hasHyphenDigit: false }

function decodeBody(codec: EncoderDecoder, body: string, offset: number): Bytes {
  try {
    return codec.decode(body)
  } catch (error) {
    throw isMalformed(error) ? malformedError({ ...error.details, position: offset + error.position }) : error
  }
}

/**
 * Adds each block to `blocks` as soon as it has bytes. Damage mostly leads to an error of its own before the next block
 * starts, such as an END line with no BEGIN line. That error keeps its code and position, and gets the damage's hint.
 */
function readBlocks(text: string, codec: EncoderDecoder, blocks: PemBlock[]): void {
  let damage: ErrorDetails | undefined
  let begin: Pick<PemBlock, 'label' | 'headers'> & { position: number } = { label: '', position: 0 }
  let body = ''
  const listen = (event: ArmorEvent): void => {
    if (event.kind === 'body') body += event.text
    else if (event.kind === 'damage') {
      // A prefix explains whatever else seemed wrong with its block.
      if (!damage || event.fault.hint === PREFIXED_LINES.hint) damage = event.fault
    } else if (event.kind === 'begin') {
      if (damage) throw malformedError(damage)
      begin = event
      body = ''
    } else {
      const block: PemBlock = { label: begin.label, bytes: decodeBody(codec, body, begin.position) }
      blocks.push(block)
      if (begin.headers) block.headers = begin.headers
      if (event.checkLine) block.isChecksumValid = new Checksum().add(block.bytes).line === event.checkLine
    }
  }
  try {
    new ArmorScanner(DIALECT, listen).scan(text, true)
  } catch (error) {
    if (!isMalformed(error)) throw error
    // The codec's advice on the remains of a boundary is to call this function.
    const hint = damage?.hint ?? (error.hint === HINTS.pem ? DAMAGED_BOUNDARY.hint : undefined)
    throw hint ? malformedError({ ...error.details, hint }) : error
  }
  if (damage) throw malformedError(damage)
}

/**
 * Reads every block of a PEM file, of OpenPGP armor or of an SSH2 key file, and passes over the text around them. A damaged
 * block, or text with none, is a `MalformedEncodingException`.
 *
 * @example
 * decodePem('-----BEGIN KEY-----\nAQID\n-----END KEY-----', { strict: true })[0].bytes // => Uint8Array.of(1, 2, 3)
 */
export function decodePem(text: TextInput, options: PemOptions | undefined): PemBlock[]
/**
 * Reads every block of a PEM file, of OpenPGP armor or of an SSH2 key file, and passes over the text around them. A damaged
 * block, or text with none, is a `MalformedEncodingException`.
 *
 * @example
 * decodePem('-----BEGIN KEY-----\nAQID\n-----END KEY-----') // => [{ label: 'KEY', bytes: Uint8Array.of(1, 2, 3) }]
 */
export function decodePem(text: TextInput): PemBlock[]
export function decodePem(text: TextInput, options?: PemOptions): PemBlock[] {
  const codec = bodyCodec(isStrict(options))
  const [whole, isOfBytes] = asString(checkText(text))
  const blocks: PemBlock[] = []
  try {
    readBlocks(whole, codec, blocks)
  } catch (error) {
    for (const block of blocks) block.bytes.fill(0)
    throw error
  } finally {
    clearLastMatch()
  }
  const decode = isOfBytes ? fromUtf8 : String
  for (const block of blocks) {
    if (block.headers) block.headers = block.headers.map(([name, value]) => [decode(name).trim(), decode(value)])
  }
  return blocks
}
