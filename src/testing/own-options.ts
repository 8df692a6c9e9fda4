// The options that a format adds to the common ones, and other values to try for them.
import { BaseConfig } from '../core/config.js'

class BareConfig extends BaseConfig {
  protected encodedSize(): number {
    return 0
  }

  protected decodedSize(): number {
    return 0
  }
}

export interface OwnOption {
  readonly key: string
  /** What the caller has set, or else the default. */
  readonly value: unknown
  /** Other values. Only for a boolean is it known that the author meant them to work. */
  readonly others: unknown[]
}

export function ownOptionsOf({ format, options }: BaseConfig<object>): OwnOption[] {
  const common = Object.keys(new BareConfig({}, { name: '', maxEncodeEmit: 0, maxDecodeEmit: 0, padTo: format.padTo }))
  return Object.entries<unknown>({ ...format.defaults, ...options })
    .filter(([key]) => !common.includes(key))
    .map(([key, value]) => ({ key, value, others: othersThan(value).filter((other) => other !== value) }))
}

function othersThan(value: unknown): unknown[] {
  if (typeof value === 'boolean') return [!value]
  // None is lower, since a width of 0 or a radix of 1 may send a right codec into an endless loop.
  if (typeof value === 'number') return [value + 1, value + 2, value * 2]
  if (typeof value !== 'string') return []
  if (value.length < 3) return ['.', ':', '_'].map((char) => char.repeat(Math.max(1, value.length)))
  // Whatever holds for an alphabet holds for it in another order.
  return [1, 2].map((count) => value.slice(count) + value.slice(0, count))
}
