// The only assertion that suite.js uses, since it runs in engines that have no test framework.

export function same(actual, expected, what) {
  if (actual !== expected)
    throw new Error(`${what}: ${String(actual).slice(0, 80)} is not ${String(expected).slice(0, 80)}`)
}
