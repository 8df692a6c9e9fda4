// A whole number can be converted only once it is all there, so both feeds hold their input until the end.

import type { Units } from '../../../core/basics/input.js'
import { borrow, giveBack } from '../../../core/basics/scratch.js'
import type { BaseConfig } from '../../../core/config.js'
import { DecoderFeed, EncoderFeed } from '../../../core/feed.js'
import { UnitQueue } from '../../../core/pump/queue.js'
import { digitOf } from '../../../core/pump/scheme.js'
import { digitCountOf, Refusal, read, type Spelling, spell, tooLong } from './spelling.js'

type Config = BaseConfig<object>

/** The input of one message. */
class Message {
  readonly #units = new UnitQueue()
  #wasFlushed = false

  /** @param fixedLength The one length that the message may have, if there is one. */
  constructor(
    readonly spelling: Spelling,
    readonly fixedLength: number | null,
    readonly longest: number,
    readonly refuseLength: () => never,
  ) {}

  add(unit: number): void {
    const { length } = this.#units
    if (length < this.longest) this.#units.push(unit)
    else if (this.fixedLength !== null && length >= this.fixedLength) this.refuseLength()
    else throw tooLong(this.spelling)
  }

  /** Hands the message to `convert`, unless this is only the end that follows a flush. */
  end(isFinal: boolean, convert: (units: Uint8Array, count: number) => void): void {
    const count = this.#units.length
    const isOver = count === 0 && this.#wasFlushed
    this.#wasFlushed = !isFinal
    if (isOver) return
    if (count !== (this.fixedLength ?? count)) this.refuseLength()
    const scratch = borrow(count)
    try {
      for (let i = 0; i < count; i++) scratch[i] = this.#units.shift()
      convert(scratch, count)
    } finally {
      giveBack(scratch, this.spelling.wipes ? count : 0)
    }
  }

  wipe(): void {
    this.#units.clear()
  }
}

function emitting(emit: (unit: number) => void): (units: Units, count: number) => void {
  return (units, count) => {
    for (let i = 0; i < count; i++) emit(units[i])
  }
}

export class NumberEncoder extends EncoderFeed<Config> {
  readonly #message: Message

  constructor(config: Config, spelling: Spelling) {
    super(config, { onAbandon: () => this.#message.wipe() })
    this.#message = new Message(spelling, spelling.byteLength, spelling.maxBytes, () =>
      this.fail('INVALID_LENGTH', `data of another length than ${spelling.byteLength} bytes`),
    )
  }

  protected onByte(byte: number): void {
    this.#message.add(byte)
  }

  protected onEnd(isFinal: boolean): void {
    this.#message.end(isFinal, (data, count) =>
      spell(this.#message.spelling, data.subarray(0, count), emitting(this.emit)),
    )
  }
}

export class NumberDecoder extends DecoderFeed<Config> {
  readonly #values: Int8Array
  readonly #message: Message

  constructor(config: Config, spelling: Spelling, values: Int8Array) {
    super(config, { onAbandon: () => this.#message.wipe() })
    this.#values = values
    const width = spelling.byteLength === null ? null : digitCountOf(spelling, spelling.byteLength)
    this.#message = new Message(spelling, width, digitCountOf(spelling, spelling.maxBytes), () =>
      this.fail('INVALID_LENGTH', `text of another length than ${width} digits`),
    )
  }

  protected onChar(code: number): void {
    const value = digitOf(this.#values, code)
    if (value < 0) this.fail('INVALID_CHARACTER')
    this.#message.add(value)
  }

  protected onEnd(isFinal: boolean): void {
    this.#message.end(isFinal, (values, count) => {
      const result = read(this.#message.spelling, values, count, emitting(this.emit))
      if (result instanceof Refusal) this.fail(result.code, result.cause)
    })
  }
}
