/**
 * A method, if it is the engine's own. A polyfill is slower than our own code, and may be wrong. core-js makes its
 * functions print as native code, but cannot take their `prototype` away.
 */
export function nativeMethod<Method>(owner: object, name: string): Method | undefined {
  const method = Reflect.get(owner, name)
  return typeof method === 'function' && !('prototype' in method) && `${method}`.includes('[native code]')
    ? method
    : undefined
}

/** What `attempt` gives, or `undefined` if the engine refuses it. The pump then does the work, or explains why not. */
export function tryOrUndefined<T>(attempt: () => T): T | undefined {
  try {
    return attempt()
  } catch {
    return undefined
  }
}
