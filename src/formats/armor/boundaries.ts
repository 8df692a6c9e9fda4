import { matchFrom } from '../../core/basics/patterns.js'

export const LONGEST_LABEL = 256

/** Not tied to the start of a line, so that a block whose line ends were lost, as in an environment variable, is read. */
const PEM_BOUNDARY = /-----(BEGIN|END) ([ -~]{0,256}?)-----/y
const SSH2_BOUNDARY = /---- (BEGIN|END) (SSH2 [ -~]{0,251}?) ----/y

export const LONGEST_BOUNDARY: number = '-----BEGIN -----'.length + LONGEST_LABEL

/** The rules that a block follows, beside those of RFC 7468. */
export type Style = 'pem' | 'pgp' | 'ssh2' | 'uuencode'

export interface Boundary {
  isBegin: boolean
  style: Style
  label: string
  start: number
  end: number
  /** The start of its line, up to itself, if it is a BEGIN boundary with visible text in front. */
  lead?: string
}

export function boundaryAt(text: string, start: number): Boundary | undefined {
  const pem = matchFrom(PEM_BOUNDARY, text, start)
  const match = pem ?? matchFrom(SSH2_BOUNDARY, text, start)
  if (!match) return undefined
  const label = match[2]
  let style: Style = 'ssh2'
  if (pem) style = label.startsWith('PGP ') ? 'pgp' : 'pem'
  return { isBegin: match[1] === 'BEGIN', style, label, start, end: start + match[0].length }
}

export function findBoundary(text: string, from: number): Boundary | undefined {
  for (let at = text.indexOf('----', from); at >= 0; at = text.indexOf('----', at + 1)) {
    const boundary = boundaryAt(text, at)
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
