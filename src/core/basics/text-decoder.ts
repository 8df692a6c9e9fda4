import type { UnitArray } from './input.js'

/**
 * Returns a `decode` function that reuses one `TextDecoder`. In Safari 16 to 18.4, a decoder throws on every call once it
 * has decoded 2 GiB in total (WebKit bug 280593), so a call that fails is retried with a new one.
 */
export function reusableDecoder(create: () => TextDecoder): (bytes: UnitArray) => string {
  let decoder: TextDecoder | undefined
  return (bytes) => {
    try {
      if (decoder) return decoder.decode(bytes)
    } catch {}
    decoder = create()
    return decoder.decode(bytes)
  }
}
