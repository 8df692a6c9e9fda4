import { endOfMatch } from '../../core/basics/regexp.js'

export const LONGEST_LABEL = 256

/** The label of OpenPGP's clear-signed text. */
export const SIGNED_LABEL = 'PGP SIGNED MESSAGE'

/** Not tied to the start of a line, so that a block whose line ends were lost, as in an environment variable, is read. */
const PEM_BOUNDARY = /-----(?:BEGIN|END) [ -~]{0,256}?-----/y
const SSH2_BOUNDARY = /---- (?:BEGIN|END) SSH2 [ -~]{0,251}? ----/y
/** What both kinds start with. One more character completes the edge at either end. */
export const HYPHENS = '----'
const EDGE = HYPHENS.length + 1

export const LONGEST_BOUNDARY: number = '-----BEGIN -----'.length + LONGEST_LABEL

/** The rules that a block follows, beside those of RFC 7468. */
export type Style = 'pem' | 'pgp' | 'ssh2' | 'uuencode'

export interface Boundary {
  isBegin: boolean
  style: Style
  label: string
  start: number
  end: number
  /** For a BEGIN boundary, the visible text in front of it on its line. */
  lead: string
}

export function boundaryAt(text: string, start: number): Boundary | undefined {
  const isSsh2 = text[start + HYPHENS.length] === ' '
  const end = endOfMatch(isSsh2 ? SSH2_BOUNDARY : PEM_BOUNDARY, text, start)
  if (end < 0) return undefined
  const isBegin = text[start + EDGE] === 'B'
  const label = text.slice(start + EDGE + (isBegin ? 'BEGIN ' : 'END ').length, end - EDGE)
  const pemStyle = label.startsWith('PGP ') ? 'pgp' : 'pem'
  return { isBegin, style: isSsh2 ? 'ssh2' : pemStyle, label, start, end, lead: '' }
}

export function findBoundary(text: string, from: number): Boundary | undefined {
  for (let at = text.indexOf(HYPHENS, from); at >= 0; at = text.indexOf(HYPHENS, at + 1)) {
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
  const end = endOfMatch(UUENCODE_END, text, from)
  if (end < 0) return undefined
  return { isBegin: false, style: 'uuencode', label: '', start: end - '===='.length, end, lead: '' }
}
