import type { UnitArray } from '../../core/basics/input.js'
import { malformedError } from '../../core/errors.js'
import { type NextOutputBuffer, writeChunksInto } from '../../core/pump/driver.js'
import type { Pump } from '../../core/pump/pump.js'
import { Checksum } from '../../formats/armor/checksum.js'
import type { Header } from '../../formats/armor/headers.js'
import { type ArmorEvent, ArmorScanner } from '../../formats/armor/scanner.js'
import type { DecoderFactory } from './decoder-factory.js'
import { stringOfUnits } from './text-window.js'

/** Strings of this length fit in the CPU cache, and are cheap to garbage-collect. */
const MAX_SCAN_LENGTH = 1 << 16

const CHECKSUM_WARNING = 'an OpenPGP checksum does not match, so the output may be corrupt'
const ENCRYPTION_WARNING =
  'a PEM block is encrypted, so the output is ciphertext, without the headers needed to decrypt it'

function isEncryptionHeader([name, value]: Header): boolean {
  return name.toLowerCase() === 'proc-type' && value.toUpperCase().includes('ENCRYPTED')
}

/** Decodes the bodies of all BEGIN/END blocks in the input, and concatenates the results. */
export class ArmorReader {
  /** Whether a BEGIN line has been found, even a malformed one. */
  hasSeenBegin = false
  /** The text before the BEGIN boundary of the current block, on the same line. */
  linePrefix = ''
  /** Whether the current block has escapes such as `\n` in place of line breaks. */
  hasEscapedLineBreaks = false
  readonly #factory: DecoderFactory
  readonly #scanner: ArmorScanner
  readonly #events: ArmorEvent[] = []
  /** The pump for the current block. */
  #pump: Pump | undefined
  /** Only OpenPGP blocks have a checksum. */
  #checksum: Checksum | undefined

  constructor(factory: DecoderFactory, offset: number) {
    this.#factory = factory
    this.#scanner = new ArmorScanner(factory.dialect, (event) => this.#events.push(event), offset)
  }

  /** The position of the first character that the scanner still has in its buffer. */
  get position(): number {
    return this.#scanner.position
  }

  /** Writes each output chunk at the start of `nextBuffer()`, and yields its length. */
  *read(text: UnitArray, isLast: boolean, nextBuffer: NextOutputBuffer): Generator<number, void> {
    for (let start = 0; start < text.length; start += MAX_SCAN_LENGTH) {
      yield* this.#scan(stringOfUnits(text.subarray(start, start + MAX_SCAN_LENGTH)), false, nextBuffer)
    }
    if (isLast) yield* this.#scan('', true, nextBuffer)
  }

  *#scan(text: string, isLast: boolean, nextBuffer: NextOutputBuffer): Generator<number, void> {
    try {
      this.#scanner.scan(text, isLast)
    } finally {
      // Handle the queued events even if the scanner threw. They are earlier in the text, so an error in one of them
      // takes precedence.
      yield* this.#handleEvents(this.#events.splice(0), nextBuffer)
    }
  }

  *#handleEvents(events: ArmorEvent[], nextBuffer: NextOutputBuffer): Generator<number, void> {
    for (const event of events) {
      this.hasSeenBegin = true
      if (event.kind === 'deferrable error') throw malformedError(event.details)
      if (event.kind === 'begin') this.#beginBlock(event)
      else if (this.#pump) {
        const body = event.kind === 'body' ? event.text : ''
        for (const count of writeChunksInto(this.#pump, body, event.kind === 'end', nextBuffer)) {
          this.#checksum?.add(nextBuffer().subarray(0, count))
          yield count
        }
        if (event.kind === 'end') this.#endBlock(event.checksumLine)
      }
    }
  }

  #beginBlock({ style, headers, position, linePrefix, hasEscapedLineBreaks }: ArmorEvent & { kind: 'begin' }): void {
    const factory = this.#factory
    if (headers?.some(isEncryptionHeader)) factory.warnings.add(ENCRYPTION_WARNING)
    this.linePrefix = linePrefix
    this.hasEscapedLineBreaks = hasEscapedLineBreaks
    this.#checksum = style === 'pgp' && factory.dialect.isBase64 ? new Checksum() : undefined
    this.#pump = factory.openBlockBody(position)
  }

  #endBlock(checksumLine: string | undefined): void {
    this.linePrefix = ''
    if (checksumLine && checksumLine !== this.#checksum?.line) this.#factory.warnings.add(CHECKSUM_WARNING)
  }
}
