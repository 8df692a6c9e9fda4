/**
 * Returns a method only if the engine implements it natively. A polyfill is slower than our own code, and may be wrong.
 * core-js makes its functions print as native code, but unlike native methods they have a `prototype`.
 */
export function nativeMethod<Method>(owner: object, name: string): Method | undefined {
  const method = Reflect.get(owner, name)
  return typeof method === 'function' && !('prototype' in method) && `${method}`.includes('[native code]')
    ? method
    : undefined
}

/**
 * Returns the result of `attempt`, or `undefined` if it throws. The caller then falls back to a slower path, which
 * reports any error.
 */
export function tryOrUndefined<T>(attempt: () => T): T | undefined {
  try {
    return attempt()
  } catch {
    return undefined
  }
}
