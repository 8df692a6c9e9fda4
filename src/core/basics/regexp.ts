/** Runs a sticky or global pattern, starting at `index`. */
export function matchFrom(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index
  return pattern.exec(text)
}

/**
 * Like `matchFrom`, but returns the index after the match, or -1. It takes half the time, since it allocates no array.
 */
export function endOfMatch(pattern: RegExp, text: string, index: number): number {
  pattern.lastIndex = index
  return pattern.test(text) ? pattern.lastIndex : -1
}

const EMPTY_PATTERN = /(?:)/y

/**
 * The engine keeps the input of the last match in globals such as `RegExp.input`, where any code can read it. Call this
 * in a `finally` after matching a pattern against data that may be secret.
 */
export function clearLastMatch(): void {
  // Go through `endOfMatch`, because a bundler would remove a plain call of `test`, assuming that it has no side
  // effects.
  endOfMatch(EMPTY_PATTERN, '', 0)
}

/** Like `pattern.test(data)`, but does not leave `data` in `RegExp.input`. A failed match never sets `RegExp.input`. */
export function matches(pattern: RegExp, data: string): boolean {
  if (!pattern.test(data)) return false
  clearLastMatch()
  return true
}
