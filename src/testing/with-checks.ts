// Checks that `with()` gets each option into the config.
import type { EncoderDecoder } from '../core/codec.js'
import type { BaseConfig } from '../core/config.js'
import { messageOf } from './faults.js'
import { type OwnOption, ownOptionsOf } from './own-options.js'
import { range } from './samples.js'
import { tryWith } from './sides.js'

export function checkWith(codec: EncoderDecoder): void {
  const cure = 'each constructor must hand its arguments to super'
  const backFillBuffers = !codec.config.backFillBuffers
  let variant: EncoderDecoder
  try {
    variant = codec.with({ backFillBuffers })
  } catch (cause) {
    throw new Error(`${codec.name} throws in with() (${messageOf(cause)}): ${cure}`, { cause })
  }
  if (variant.config.backFillBuffers !== backFillBuffers) {
    throw new Error(`${codec.name} loses its options in with(): ${cure}`)
  }
}

export function checkPlainFields(codec: EncoderDecoder): void {
  const options = ownOptionsOf(codec.config)
  const stuck = options.find((option) => isStuck(codec, option, options))
  if (!stuck) return
  const cure = `Write \`declare readonly ${stuck.key}\` (in JavaScript, no field), and keep its default in \`defaults\``
  throw new Error(`${codec.name}: with() has no effect on '${stuck.key}', since a plain field resets it. ${cure}`)
}

/** Numbers to try, since a right config may round or clamp the few that are near its default. */
const SMALL_NUMBERS = /* @__PURE__ */ range(0, 64)
const ONE_OF_EACH_TYPE = [1, '.', true]

/** Whether the option keeps one value in the config, whatever it and any one other option are set to. */
function isStuck(codec: EncoderDecoder, { key, value, others }: OwnOption, options: OwnOption[]): boolean {
  const settled: unknown = Reflect.get(codec.config, key)
  const candidates = [...others]
  if (typeof value === 'number') candidates.push(...SMALL_NUMBERS)
  if (value === null || value === undefined) candidates.push(...ONE_OF_EACH_TYPE)
  const surroundings = [{}, ...options.flatMap((option) => option.others.map((other) => ({ [option.key]: other })))]

  let wasTried = false
  for (const surrounding of surroundings) {
    for (const candidate of candidates) {
      const variant = candidate === settled ? undefined : tryWith(codec, { ...surrounding, [key]: candidate })
      if (!variant) continue
      if (Reflect.get(variant.config, key) !== settled) return false
      wasTried = true
    }
  }
  if (settled === undefined && value !== undefined) return true
  // A right config may put its default in place of a word that it does not know.
  return wasTried && (typeof value === 'boolean' || typeof value === 'number' || isField(codec.config, key))
}

/** An assignment goes through an inherited setter. Only a field makes a property of its own in spite of one. */
function isField(config: BaseConfig<object>, key: string): boolean {
  let held: unknown
  class Probe {}
  Object.setPrototypeOf(Probe.prototype, Object.getPrototypeOf(config))
  Object.defineProperty(Probe.prototype, key, {
    get: () => held,
    set(value: unknown) {
      held = value
    },
  })
  try {
    return Object.keys(Reflect.construct(config.constructor, [config.options, config.format], Probe)).includes(key)
  } catch {
    return false
  }
}
