import type { DecodePump } from '../core/pump/decode-pump.js'
import { Framing } from '../core/pump/framing.js'

/** A framing that goes in front of the one that a pump has, and leaves to that one whatever it does not override. */
export class FramingLayer extends Framing<DecodePump> {
  readonly #inner: Framing

  constructor(pump: DecodePump) {
    super(pump)
    this.#inner = pump.framing
  }

  override claims(code: number): boolean {
    return this.#inner.claims(code)
  }

  override get isWaiting(): boolean {
    return this.#inner.isWaiting
  }

  override kernelEnd(): number {
    return this.#inner.kernelEnd()
  }

  override end(isFinal: boolean): void {
    this.#inner.end(isFinal)
  }

  override hint(): string | undefined {
    return this.#inner.hint()
  }
}
