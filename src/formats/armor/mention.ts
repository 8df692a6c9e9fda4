// A sentence that names both boundaries, as in "from BEGIN to END", is no block.
import { boundaryAt, HYPHENS } from './boundaries.js'
import { decodeUtf8Spaces } from './escapes.js'

/** How far the END boundary of a mention may be from its BEGIN boundary. */
const REACH = 512
const BLANKS = /[^\S\r\n]+/
/** A word in lower case, which is shorter than a full line of a body, or an ellipsis, also in UTF-8 and Windows-1252. */
const WORD = /^(?:[a-z]{1,63}|\.{3,}|[\u2026\x85]|\xe2\x80\xa6)$/

/** The end of the mention, if one starts with the BEGIN boundary that ends at `at`. */
export function endOfMention(text: string, at: number): number | undefined {
  if (text[at] === '\n' || text[at] === '\r') return undefined
  const ahead = text.slice(at, at + REACH)
  const length = ahead.indexOf(HYPHENS)
  const end = length < 0 ? undefined : boundaryAt(text, at + length)
  if (!end || end.isBegin) return undefined
  const [before, ...words] = decodeUtf8Spaces(ahead.slice(0, length)).split(BLANKS)
  const isSetOff = before === '' && words.pop() === ''
  // `encodePem` may have written these, before the line ends became blanks.
  const mayBeBody = words.length === 0 || (words.length === 1 && /^(?:[a-z]{4})+$/.test(words[0]))
  return isSetOff && !mayBeBody && words.every((word) => WORD.test(word)) ? end.end : undefined
}
