import { MAX_ASCII, MAX_CODE_UNIT, WHITESPACE } from '../basics/characters.js'
import type { Settings } from '../options.js'

// How the pump treats a character before the format sees it. For the format's own, the table has 0 or no entry.
export const SKIPPED = 1
export const PADDING = 2
export const REJECTED = 3

/** The characters that decoding takes for these. */
export function caseVariants(settings: Settings | { readonly ignoreCase: boolean }, characters: string): string {
  return settings.ignoreCase ? characters.toLowerCase() + characters.toUpperCase() : characters
}

export function isAscii(text: string): boolean {
  return !/[\x80-\uffff]/.test(text)
}

/** Not a field of the config: that is frozen, and Babel turns a private field into a plain property. */
const tables = /* @__PURE__ */ new WeakMap<Settings, Uint8Array>()

/** The kind of each code unit. */
export function characterClassesOf(settings: Settings): Uint8Array {
  const known = tables.get(settings)
  if (known) return known
  const { isLenient, ignore, lineBreakInterval, lineSeparator, paddingChar } = settings
  const classes = new Uint8Array(1 + (isAscii(ignore) ? MAX_ASCII : MAX_CODE_UNIT))
  const mark = (characters: string, kind: number): void => {
    for (let i = 0; i < characters.length; i++) classes[characters.charCodeAt(i)] = kind
  }
  if (isLenient !== null) mark(WHITESPACE, isLenient ? SKIPPED : REJECTED)
  mark(ignore + (lineBreakInterval > 0 ? lineSeparator : ''), SKIPPED)
  mark(caseVariants(settings, paddingChar ?? ''), PADDING)
  tables.set(settings, classes)
  return classes
}
