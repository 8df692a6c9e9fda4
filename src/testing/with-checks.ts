// Checks that every option passed to `with()` reaches the config.
import type { EncoderDecoder } from '../core/codec.js'
import type { BaseConfig } from '../core/config.js'
import { type CustomOption, customOptionsOf } from './custom-options.js'
import { messageOf } from './failures.js'
import { range } from './samples.js'
import { tryWith } from './sides.js'

export function checkWith(codec: EncoderDecoder): void {
  const advice = 'The constructors of the codec and of its config must pass their arguments to super()'
  const backFillBuffers = !codec.config.backFillBuffers
  let variant: EncoderDecoder
  try {
    variant = codec.with({ backFillBuffers })
  } catch (cause) {
    throw new Error(`${codec.name}: with() throws (${messageOf(cause)}). ${advice}`, { cause })
  }
  if (variant.config.backFillBuffers !== backFillBuffers) {
    throw new Error(`${codec.name}: with() ignores its options. ${advice}`)
  }
}

export function checkClassFields(codec: EncoderDecoder): void {
  const options = customOptionsOf(codec.config)
  const overwritten = options.find((option) => isOverwritten(codec, option, options))
  if (!overwritten) return
  const { key } = overwritten
  const problem = `with() has no effect on '${key}', because a class field of the config overwrites it`
  const advice = `Put its default value in \`defaults\`, and use \`declare readonly ${key}\` (in JavaScript, remove the field)`
  throw new Error(`${codec.name}: ${problem}. ${advice}`)
}

/** More numbers to try, because a correct config may round or clamp all the numbers near its default. */
const SMALL_NUMBERS = /* @__PURE__ */ range(0, 64)
const ONE_OF_EACH_TYPE = [1, '.', true]

/** Whether the option always has the same value in the config, however it and any one other option are set. */
function isOverwritten(
  codec: EncoderDecoder,
  { key, value, alternatives }: CustomOption,
  options: CustomOption[],
): boolean {
  const current: unknown = Reflect.get(codec.config, key)
  const candidates = [...alternatives]
  if (typeof value === 'number') candidates.push(...SMALL_NUMBERS)
  if (value === null || value === undefined) candidates.push(...ONE_OF_EACH_TYPE)
  const contexts = [{}, ...options.flatMap((option) => option.alternatives.map((other) => ({ [option.key]: other })))]

  let wasTried = false
  for (const context of contexts) {
    for (const candidate of candidates) {
      const variant = candidate === current ? undefined : tryWith(codec, { ...context, [key]: candidate })
      if (!variant) continue
      if (Reflect.get(variant.config, key) !== current) return false
      wasTried = true
    }
  }
  if (current === undefined && value !== undefined) return true
  // A correct config may replace an unknown string with its default, so that case needs proof of a class field.
  return wasTried && (typeof value === 'boolean' || typeof value === 'number' || isField(codec.config, key))
}

/**
 * Whether the config declares `key` as a class field. A field creates an own property even if there is an inherited
 * setter, whereas an assignment calls the setter.
 */
function isField(config: BaseConfig<object>, key: string): boolean {
  let stored: unknown
  class Probe {}
  Object.setPrototypeOf(Probe.prototype, Object.getPrototypeOf(config))
  Object.defineProperty(Probe.prototype, key, {
    get: () => stored,
    set(value: unknown) {
      stored = value
    },
  })
  try {
    return Object.keys(Reflect.construct(config.constructor, [config.options, config.format], Probe)).includes(key)
  } catch {
    return false
  }
}
