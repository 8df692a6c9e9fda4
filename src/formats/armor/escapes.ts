// What takes two characters and stands for one: `\n`, `\r` and `\/` with a real backslash, as in JSON and in environment
// variables, and a no-break space in text that has a character for each byte of UTF-8.

const UTF8_NO_BREAK_SPACE = '\xc2\xa0'

/** The blanks that a block may hold beside those that every codec skips. RFC 7468 has the vertical tab. */
export const MORE_BLANKS = '\v\xa0'

/** The UTF-8 of each non-ASCII character that `\s` matches, including the byte order mark. */
const UTF8_SPACES = /\xc2\xa0|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f|\xe3\x80\x80|\xef\xbb\xbf/g

/** The length of the UTF-8 of a non-ASCII space at `index`, or 0 if there is none. */
export function utf8SpaceLength(text: string, index: number): number {
  if (text[index] < '\x80') return 0
  const bytes = text.slice(index, index + 3)
  const [space = ''] = bytes.match(UTF8_SPACES) ?? []
  return bytes.startsWith(space) ? space.length : 0
}

/** Replaces each byte of a UTF-8 space with that space, so that `\s` and `trim` work on bytes as they do on a string. */
export function decodeUtf8Spaces(text: string): string {
  return text.replace(UTF8_SPACES, (bytes) => decodeURIComponent(escape(bytes)).repeat(bytes.length))
}

export function opensWithEscape(text: string): boolean {
  return text[0] === '\\' && /^\\[nr/]/.test(text)
}

export function opensWithDoubledEscape(text: string): boolean {
  return text[0] === '\\' && /^\\{2,}[nr]/.test(text)
}

/** What a shell leaves of `\n` or `\r\n`. */
export function opensWithLostEscape(text: string): boolean {
  return text[text[0] === 'r' ? 1 : 0] === 'n'
}

/** The last index up to `end` that cuts no pair in two. */
export function betweenPairs(text: string, end: number): number {
  return text[end - 1] === '\\' || text[end - 1] === UTF8_NO_BREAK_SPACE[0] ? end - 1 : end
}

const PIECE = 1 << 16

/** A global `replace` takes dozens of bytes for each match, so this goes in pieces, and `join` leaves each one flat. */
function replacePairs(text: string, pair: string, replacement: string): string {
  if (!text.includes(pair)) return text
  let result = ''
  for (let at = 0, end = 0; at < text.length; at = end) {
    end = betweenPairs(text, at + PIECE)
    result += text.slice(at, end).split(pair).join(replacement)
  }
  return result
}

/** Each escaped line end becomes two real ones, so that positions stay true. */
export function withRealLineEnds(text: string): string {
  return replacePairs(replacePairs(text, '\\n', '\n\n'), '\\r', '\n\n')
}

/** For a decoder, which skips the line end that takes the place of a backslash. */
export function unescapeInPlace(text: string): string {
  return replacePairs(withRealLineEnds(text), '\\/', '\n/')
}

export function withPlainSlashes(text: string): string {
  return replacePairs(text, '\\/', '/')
}

/** Each no-break space of two bytes becomes two of one. */
export function withWholeSpaces(text: string): string {
  return replacePairs(text, UTF8_NO_BREAK_SPACE, '\xa0\xa0')
}
