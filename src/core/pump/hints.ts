import { isLineEnd, SPACE } from '../basics/characters.js'
import { standsAt, type TextInput, unitAt } from '../basics/input.js'
import { holds } from '../basics/patterns.js'
import type { Settings } from '../options.js'

/** The advice that an error can end with. The bin has words of its own for some. */
export const HINTS = {
  pem: 'this is PEM: use decodePem',
  uuencode: 'this is from uuencode -m: remove its first and last line',
  dataUrl: 'this is a data URL: use decodeDataUrl',
  hexPrefix: "remove the 0x prefix, or read hexadecimal with the option prefix: '0x'",
  shellMark: "a last % is the shell's mark for a missing line end: remove it",
  percent: 'undo the percent escapes',
  xml: 'undo the XML escapes',
  json: 'undo the JSON escapes',
  utf16: 'this may be UTF-16',
}

/** Where a decoder has stopped. The unit stands right before `at`, unless a feed has got it alone. */
export interface Stop {
  readonly unit: number
  readonly position: number
  readonly source: TextInput
  readonly at: number
  readonly isLast: boolean
}

/** How each kind of escape starts, and the characters that it can go on with. */
const ESCAPES: Record<string, [hint: string, next: RegExp]> = {
  '%': [HINTS.percent, /[\da-f]/i],
  '&': [HINTS.xml, /[#a-z]/],
  '\\': [HINTS.json, /[unrt/\\]/],
}

/** How far before and behind the unit a boundary is looked for. */
const NEARBY = 40

/** It copies none of the source, which may be a secret. Where that does not show its neighbour, the unit decides. */
export function hintFor(stop: Stop, { isLenient, prefix }: Settings): string | undefined {
  // A format in which whitespace is data can carry prose, where a boundary or an escape is no sign of a mistake.
  if (isLenient === null) return undefined
  const { unit, position, source, at, isLast } = stop
  for (let index = at - NEARBY; index < at + NEARBY; index++) {
    if (['-BEGIN', '- BEGIN', '--END', '- END'].some((word) => standsAt(source, index, word))) return HINTS.pem
  }
  let start = 0
  while (start < at && unitAt(source, start) <= SPACE) start++
  if (standsAt(source, start, 'data:')) return HINTS.dataUrl
  if (standsAt(source, start, 'begin-base64')) return HINTS.uuencode

  const char = String.fromCharCode(unit)
  const followsZero = at < 2 ? position === 1 : standsAt(source, at - 2, `0${char}`)
  if (followsZero && 'xX'.includes(char)) return prefix?.toLowerCase() === '0x' ? undefined : HINTS.hexPrefix
  const isAtEnd = at >= source.length
  if (char === '%' && (isAtEnd ? isLast : isLineEnd(unitAt(source, at)))) return HINTS.shellMark
  if (char in ESCAPES) {
    const [hint, next] = ESCAPES[char]
    if (isAtEnd || holds(next, String.fromCharCode(unitAt(source, at)))) return hint
  }
  // The first character of UTF-16 has a zero byte, unless it is the byte order mark.
  return position < 2 && '\0\xfe\xff'.includes(char) ? HINTS.utf16 : undefined
}
