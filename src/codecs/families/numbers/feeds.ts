// A whole number can be converted only once it is all there, so both feeds hold their input until the end.

import type { UnitArray } from '../../../core/basics/input.js'
import { borrowScratch, releaseScratch } from '../../../core/basics/scratch.js'
import type { BaseConfig } from '../../../core/config.js'
import { DecoderFeed, EncoderFeed } from '../../../core/feed.js'
import { digitValue } from '../../../core/pump/codec-tables.js'
import { UnitQueue } from '../../../core/pump/queue.js'
import { digitCountOf, type NumberFormat, read, spell, tooLong } from './number-format.js'

type Config = BaseConfig<object>

/** The input of one message. */
class Message {
  readonly #units = new UnitQueue()
  #wasFlushed = false

  /** @param fixedLength The one length that the message may have, if there is one. */
  constructor(
    readonly format: NumberFormat,
    readonly fixedLength: number | null,
    readonly longest: number,
    readonly refuseLength: () => never,
  ) {}

  add(unit: number): void {
    const { length } = this.#units
    if (length < this.longest) this.#units.push(unit)
    else if (this.fixedLength !== null && length >= this.fixedLength) this.refuseLength()
    else throw tooLong(this.format)
  }

  /** Hands the message to `convert`, unless this is only the end that follows a flush. */
  end(isFinal: boolean, convert: (units: Uint8Array, count: number) => void): void {
    const count = this.#units.length
    const isOver = count === 0 && this.#wasFlushed
    this.#wasFlushed = !isFinal
    if (isOver) return
    if (count !== (this.fixedLength ?? count)) this.refuseLength()
    const scratch = borrowScratch(count)
    try {
      for (let i = 0; i < count; i++) scratch[i] = this.#units.shift()
      convert(scratch, count)
    } finally {
      releaseScratch(scratch, this.format.shouldWipe ? count : 0)
    }
  }

  wipe(): void {
    this.#units.clear()
  }
}

function emitting(emit: (unit: number) => void): (units: UnitArray, count: number) => void {
  return (units, count) => {
    for (let i = 0; i < count; i++) emit(units[i])
  }
}

export class NumberEncoder extends EncoderFeed<Config> {
  readonly #message: Message

  constructor(config: Config, format: NumberFormat) {
    super(config, { onClose: () => this.#message.wipe() })
    this.#message = new Message(format, format.byteLength, format.maxBytes, () =>
      this.fail('INVALID_LENGTH', `data of another length than ${format.byteLength} bytes`),
    )
  }

  protected onByte(byte: number): void {
    this.#message.add(byte)
  }

  protected onEnd(isFinal: boolean): void {
    this.#message.end(isFinal, (data, count) =>
      spell(this.#message.format, data.subarray(0, count), emitting(this.emit)),
    )
  }
}

export class NumberDecoder extends DecoderFeed<Config> {
  readonly #values: Int8Array
  readonly #message: Message

  constructor(config: Config, format: NumberFormat, values: Int8Array) {
    super(config, { onClose: () => this.#message.wipe() })
    this.#values = values
    const width = format.byteLength === null ? null : digitCountOf(format, format.byteLength)
    this.#message = new Message(format, width, digitCountOf(format, format.maxBytes), () =>
      this.fail('INVALID_LENGTH', `text of another length than ${width} digits`),
    )
  }

  protected onChar(code: number): void {
    const value = digitValue(this.#values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    this.#message.add(value)
  }

  protected onEnd(isFinal: boolean): void {
    this.#message.end(isFinal, (values, count) =>
      read(this.#message.format, values, count, emitting(this.emit), (code, reason) => this.fail(code, reason)),
    )
  }
}
