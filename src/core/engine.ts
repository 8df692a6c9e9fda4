import type { Config } from './config.js'
import type { Driver } from './driver.js'
import { EncodingSizeException } from './errors.js'
import { checkText, isByteArray, type TextInput, wrongType } from './input.js'
import { Pump } from './pump.js'

/** Registered, so that a helper from one build (ESM or CommonJS) finds the engine of a codec from the other. */
export const ENGINE = /* @__PURE__ */ Symbol.for('basefeed.engine')

/** One direction of a codec, as the helpers see it. */
export class Direction {
  /** A pump that has finished a one-shot call, kept for the next. */
  idle: Pump | undefined
  readonly name: string
  readonly wipes: boolean
  /** Whether the text can hold more than ASCII. */
  readonly isWide: boolean

  constructor(
    readonly config: Config<object>,
    readonly newDriver: () => Driver,
  ) {
    this.name = config.format.name
    this.wipes = config.backFillBuffers
    this.isWide = config.format.isAscii === false
  }

  newPump(): Pump {
    return new Pump(this.newDriver())
  }

  /** The same, for input that starts at `offset` in the caller's whole text. */
  from(offset: number): Direction {
    return new Direction(this.config, () => Object.assign(this.newDriver(), { offset }))
  }

  /** Refuses to put text into bytes, or to take it from them, unless it is ASCII. */
  checkAscii(): this {
    if (this.isWide) throw new TypeError(`${this.name}: its text is not ASCII, so it cannot be held in bytes`)
    return this
  }

  checkText(text: TextInput): TextInput {
    if (this.isWide && isByteArray(text)) this.checkAscii()
    return checkText(text)
  }

  wrongSize(size: number): EncodingSizeException {
    return new EncodingSizeException(`${this.name}: its size calculator is wrong: the result is larger than ${size}`)
  }
}

export interface Engine {
  readonly encoding: Direction
  readonly decoding: Direction
}

export function engineOf(codec: unknown): Engine {
  const engine = (codec as { [ENGINE]?: Engine } | undefined)?.[ENGINE]
  if (engine) return engine
  const member = Object.values(typeof codec === 'object' ? (codec ?? {}) : {}).find((value) => value?.[ENGINE])
  if (member) throw new TypeError(`Expected a codec, received a family of them: pick one, such as ${member.name}`)
  throw wrongType('a codec', codec)
}
