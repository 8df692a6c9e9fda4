// How `with()` and `strict()` make one codec from another.
import type { BaseConfig } from './config.js'
import { wrongType } from './input.js'

type Config = BaseConfig<object>

/** The config that `with(change)` stands for. */
function changedConfig(config: Config, change: object): Config {
  const { format } = config
  if (isConfig(change)) {
    if ((change.format.id ?? change.format.name) === (format.id ?? format.name)) return change
    throw new TypeError(`${format.name} cannot take the config of ${change.format.name}`)
  }
  const options: Record<string, unknown> = { ...config.options }
  // An unknown option is kept even if it is undefined, so that the config refuses it.
  for (const [key, value] of Object.entries(change)) options[key] = value === undefined ? options[key] : value
  return Reflect.construct(config.constructor, [options, format])
}

function isConfig(change: object): change is Config {
  return 'encodeOutMaxSize' in change
}

const STRICT = {
  ignore: '',
  ignoreCase: false,
  acceptAliases: false,
  checkPadding: true,
  checkTrailingBits: true,
  allowConcatenated: false,
}

/** Those of the strict settings that this config has. */
export function strictOptions(config: Config): object {
  const all = { isLenient: config.isLenient === null ? null : false, ...STRICT, ...config.format.strict }
  return Object.fromEntries(Object.entries(all).filter(([key]) => Object.keys(config).includes(key)))
}

/** The last few variants of all codecs together, so that a `with()` written inline builds its tables only once. */
const recent: { parent: object; change: string; variant: { config: Config } }[] = []
const MOST_RECENT = 16

/** Tells changes apart. One that holds an object gets no key, since that object may have changed. */
function keyOf(change: object): string | undefined {
  const entries = Object.entries(change)
  const isPlain = (value: unknown): boolean =>
    value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isSafeInteger(value)
  return !isConfig(change) && entries.every(([, value]) => isPlain(value)) ? JSON.stringify(entries) : undefined
}

export function variantOf<Codec extends { config: Config }>(parent: Codec, change: object): Codec {
  if (typeof change !== 'object' || change === null) throw wrongType('options or a config', change)
  const key = keyOf(change)
  const known = recent.find((entry) => entry.parent === parent && entry.change === key)?.variant
  // A codec that could be changed is not shared, but its config is, which has the tables.
  if (known && Object.isFrozen(known)) return known as Codec
  const variant: Codec = Reflect.construct(parent.constructor, [known?.config ?? changedConfig(parent.config, change)])
  if (key !== undefined && !known) recent.unshift({ parent, change: key, variant })
  if (recent.length > MOST_RECENT) recent.pop()
  return variant
}
