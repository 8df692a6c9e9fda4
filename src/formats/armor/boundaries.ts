// Finds boundaries, which are the BEGIN and END markers around a block, such as `-----BEGIN CERTIFICATE-----`.
import { endOfMatch } from '../../core/basics/regexp.js'

/**
 * The label is the name in a boundary, such as `CERTIFICATE`. RFC 7468 sets no limit on its length, but a streaming
 * scanner needs one to bound its lookahead. The patterns below repeat this number.
 */
export const MAX_LABEL_LENGTH = 256

/** The length of a BEGIN boundary with the longest label. */
export const MAX_BOUNDARY_LENGTH: number = '-----BEGIN -----'.length + MAX_LABEL_LENGTH

/** The label of an OpenPGP cleartext signed message, whose content is ordinary text and not Base64. */
export const CLEARTEXT_LABEL = 'PGP SIGNED MESSAGE'

/** A boundary need not start a line, because line breaks are often lost, for example in an environment variable. */
const PEM_BOUNDARY = /-----(?:BEGIN|END) [ -~]{0,256}?-----/y
const SSH2_BOUNDARY = /---- (?:BEGIN|END) SSH2 [ -~]{0,251}? ----/y
/** Both kinds of boundary start with this. */
export const HYPHENS = '----'
/** The delimiter at each end of a boundary is five hyphens in PEM, and four hyphens and a space in SSH2. */
const DELIMITER_LENGTH = HYPHENS.length + 1

/** The kind of armor, which decides the rules that apply in addition to the rules of RFC 7468. */
export type ArmorStyle = 'pem' | 'pgp' | 'ssh2' | 'uuencode'

export interface Boundary {
  isBegin: boolean
  style: ArmorStyle
  label: string
  start: number
  end: number
  /** For a BEGIN boundary, the text before it on its line, without the indentation. */
  linePrefix: string
}

export function boundaryAt(text: string, start: number): Boundary | undefined {
  const isSsh2 = text[start + HYPHENS.length] === ' '
  const end = endOfMatch(isSsh2 ? SSH2_BOUNDARY : PEM_BOUNDARY, text, start)
  if (end < 0) return undefined
  const isBegin = text[start + DELIMITER_LENGTH] === 'B'
  const label = text.slice(start + DELIMITER_LENGTH + (isBegin ? 'BEGIN ' : 'END ').length, end - DELIMITER_LENGTH)
  const pemStyle = label.startsWith('PGP ') ? 'pgp' : 'pem'
  return { isBegin, style: isSsh2 ? 'ssh2' : pemStyle, label, start, end, linePrefix: '' }
}

export function findBoundary(text: string, from: number): Boundary | undefined {
  for (let index = text.indexOf(HYPHENS, from); index >= 0; index = text.indexOf(HYPHENS, index + 1)) {
    const boundary = boundaryAt(text, index)
    if (boundary) return boundary
  }
  return undefined
}

/** Whether the text contains a BEGIN boundary anywhere, even in a comment. */
export function hasBeginBoundary(text: string): boolean {
  let boundary = findBoundary(text, 0)
  while (boundary && !boundary.isBegin) boundary = findBoundary(text, boundary.end)
  return boundary !== undefined
}

const UUENCODE_END = /\s====(?!\S)/g

/** Finds the `====` line that ends the output of `uuencode -m`. */
export function findUuencodeEnd(text: string, from: number): Boundary | undefined {
  const end = endOfMatch(UUENCODE_END, text, from)
  if (end < 0) return undefined
  return { isBegin: false, style: 'uuencode', label: '', start: end - '===='.length, end, linePrefix: '' }
}
