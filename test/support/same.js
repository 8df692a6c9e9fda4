// Portable: the one assertion of the suite that runs in every engine.

export function same(actual, expected, what) {
  if (actual !== expected)
    throw new Error(`${what}: ${String(actual).slice(0, 80)} is not ${String(expected).slice(0, 80)}`)
}
