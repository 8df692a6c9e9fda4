// A mention is a sentence that names both boundaries, such as "copy from -----BEGIN X----- to -----END X-----". It must
// not be decoded as a block.
import { boundaryAt, HYPHENS } from './boundaries.js'
import { decodeUtf8Spaces } from './escapes.js'

/** The maximum distance between the two boundaries. It fits a sentence, and is within the scanner's lookahead. */
const MAX_MENTION_LENGTH = 512
const SPACES = /[^\S\r\n]+/
/** A lowercase word that is shorter than a full line of Base64, or an ellipsis, which may be in UTF-8 or Windows-1252. */
const WORD = /^(?:[a-z]{1,63}|\.{3,}|[\u2026\x85]|\xe2\x80\xa6)$/

/** If the BEGIN boundary that ends at `offset` starts a mention, returns the index after the mention's END boundary. */
export function endOfMention(text: string, offset: number): number | undefined {
  if (text[offset] === '\n' || text[offset] === '\r') return undefined
  const following = text.slice(offset, offset + MAX_MENTION_LENGTH)
  const length = following.indexOf(HYPHENS)
  const boundary = length < 0 ? undefined : boundaryAt(text, offset + length)
  if (!boundary || boundary.isBegin) return undefined
  const [beforeFirstSpace, ...words] = decodeUtf8Spaces(following.slice(0, length)).split(SPACES)
  const hasSpaceAtBothEnds = beforeFirstSpace === '' && words.pop() === ''
  // This could be the output of `encodePem`, with its line breaks replaced by spaces.
  const mayBeBody = words.length === 0 || (words.length === 1 && /^(?:[a-z]{4})+$/.test(words[0]))
  return hasSpaceAtBothEnds && !mayBeBody && words.every((word) => WORD.test(word)) ? boundary.end : undefined
}
