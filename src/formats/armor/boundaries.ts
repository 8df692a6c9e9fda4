export const LONGEST_LABEL = 256

/** Not tied to the start of a line, so that a block whose line ends were lost, as in an environment variable, is read. */
const PEM_BOUNDARY = /-----(BEGIN|END) ([ -~]{0,256}?)-----/y
const SSH2_BOUNDARY = /---- (BEGIN|END) (SSH2 [ -~]{0,251}?) ----/y
const BOUNDARY_START = /----[- ](?:BEGIN|END) /g

export const LONGEST_BOUNDARY: number = '-----BEGIN -----'.length + LONGEST_LABEL

/** The rules that a block follows, beside those of RFC 7468. */
export type Style = 'pem' | 'pgp' | 'ssh2' | 'uuencode'

export interface Boundary {
  isBegin: boolean
  style: Style
  label: string
  start: number
  end: number
}

/** Runs a sticky or global pattern from `index` on. */
export function matchFrom(pattern: RegExp, text: string, index: number): RegExpExecArray | null {
  pattern.lastIndex = index
  return pattern.exec(text)
}

export function boundaryAt(text: string, start: number): Boundary | undefined {
  const pem = matchFrom(PEM_BOUNDARY, text, start)
  const match = pem ?? matchFrom(SSH2_BOUNDARY, text, start)
  if (!match) return undefined
  const [line, word, label] = match
  let style: Style = 'ssh2'
  if (pem) style = label.startsWith('PGP ') ? 'pgp' : 'pem'
  return { isBegin: word === 'BEGIN', style, label, start, end: start + line.length }
}

export function findBoundary(text: string, from: number): Boundary | undefined {
  let match = matchFrom(BOUNDARY_START, text, from)
  for (; match; match = matchFrom(BOUNDARY_START, text, match.index + 1)) {
    const boundary = boundaryAt(text, match.index)
    if (boundary) return boundary
  }
  return undefined
}

/** Whether a BEGIN boundary stands anywhere in the text, be it in a comment. */
export function hasBeginBoundary(text: string): boolean {
  let boundary = findBoundary(text, 0)
  while (boundary && !boundary.isBegin) boundary = findBoundary(text, boundary.end)
  return boundary !== undefined
}

const UUENCODE_END = /\s====(?!\S)/g

/** The last line of `uuencode -m`, which is no padding. */
export function findUuencodeEnd(text: string, from: number): Boundary | undefined {
  const match = matchFrom(UUENCODE_END, text, from)
  if (!match) return undefined
  return { isBegin: false, style: 'uuencode', label: '', start: match.index + 1, end: match.index + match[0].length }
}
