import type { UnitArray } from '../../core/basics/input.js'
import { malformedError } from '../../core/errors.js'
import { type NextOutputBuffer, writeChunksInto } from '../../core/pump/driver.js'
import type { Pump } from '../../core/pump/pump.js'
import { Checksum } from '../../formats/armor/checksum.js'
import type { Header } from '../../formats/armor/headers.js'
import { type ArmorEvent, ArmorScanner } from '../../formats/armor/scanner.js'
import type { Decoders } from './decoders.js'
import type { TextReader } from './text-reader.js'
import { stringOfUnits } from './text-window.js'

function saysEncrypted([name, value]: Header): boolean {
  return name.toLowerCase() === 'proc-type' && value.toUpperCase().includes('ENCRYPTED')
}

/** Strings of this length stay in the cache, and are cheap to collect. */
const SCANNED_AT_ONCE = 1 << 16

interface OpenBlock {
  pump: Pump
  /** Only a block that may have a check line is summed. */
  checksum: Checksum | undefined
}

/** Joins the bodies of all blocks. */
export class ArmorReader implements TextReader {
  hasBegun = false
  lead = ''
  isEscaped = false
  readonly #decoders: Decoders
  readonly #scanner: ArmorScanner
  readonly #events: ArmorEvent[] = []
  #block: OpenBlock | undefined

  constructor(decoders: Decoders, offset: number) {
    this.#decoders = decoders
    this.#scanner = new ArmorScanner(decoders.dialect, (event) => this.#events.push(event), offset)
  }

  get heldFrom(): number {
    return this.#scanner.position
  }

  *read(text: UnitArray, isLast: boolean, room: NextOutputBuffer): Generator<number, void> {
    for (let at = 0; at < text.length; at += SCANNED_AT_ONCE) {
      yield* this.#scan(stringOfUnits(text.subarray(at, at + SCANNED_AT_ONCE)), false, room)
    }
    if (isLast) yield* this.#scan('', true, room)
  }

  *#scan(text: string, isLast: boolean, room: NextOutputBuffer): Generator<number, void> {
    try {
      this.#scanner.scan(text, isLast)
    } finally {
      // These come before any error of the scanner, and so does an error of theirs.
      yield* this.#follow(this.#events.splice(0), room)
    }
  }

  *#follow(events: ArmorEvent[], room: NextOutputBuffer): Generator<number, void> {
    for (const event of events) {
      this.hasBegun = true
      if (event.kind === 'damage') throw malformedError(event.details)
      if (event.kind === 'begin') this.#block = this.#open(event)
      else if (this.#block) {
        const { pump, checksum } = this.#block
        for (const count of writeChunksInto(
          pump,
          event.kind === 'body' ? event.text : '',
          event.kind === 'end',
          room,
        )) {
          checksum?.add(room().subarray(0, count))
          yield count
        }
        if (event.kind === 'end') this.#close(checksum, event.checksumLine)
      }
    }
  }

  #close(checksum: Checksum | undefined, checkLine: string | undefined): void {
    this.lead = ''
    if (checkLine && checkLine !== checksum?.line) {
      this.#decoders.warnings.add('an OpenPGP check line does not match its data, which may be damaged')
    }
  }

  #open({ style, headers, position, linePrefix, isEscaped }: ArmorEvent & { kind: 'begin' }): OpenBlock {
    this.lead = linePrefix
    this.isEscaped = isEscaped
    const decoders = this.#decoders
    if (headers?.some(saysEncrypted)) {
      decoders.warnings.add('a block is encrypted: the result is ciphertext, without the headers needed to decrypt it')
    }
    const checksum = style === 'pgp' && decoders.dialect.isBase64 ? new Checksum() : undefined
    return { pump: decoders.openBlockBody(position), checksum }
  }
}
