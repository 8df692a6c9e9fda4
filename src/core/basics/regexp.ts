/** Runs a sticky or global pattern from `index` on. */
export function matchFrom(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index
  return pattern.exec(text)
}

/** The index behind that match, or -1. It costs half as much, since it makes no array. */
export function endOfMatch(pattern: RegExp, text: string, index: number): number {
  pattern.lastIndex = index
  return pattern.test(text) ? pattern.lastIndex : -1
}

const EMPTY_PATTERN = /(?:)/y

/**
 * The engine keeps the text of the last match where any code can read it, as `RegExp.input` and its like. Call this in a
 * `finally` once a pattern has seen data.
 */
export function clearLastMatch(): void {
  // A bundler would drop a bare `test`, as free of effects.
  endOfMatch(EMPTY_PATTERN, '', 0)
}

/** The same as `pattern.test(data)`, but it leaves nothing behind. Only a match would. */
export function matches(pattern: RegExp, data: string): boolean {
  if (!pattern.test(data)) return false
  clearLastMatch()
  return true
}
