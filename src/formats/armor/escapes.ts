// Sequences of several characters that represent one character. There are two kinds: the escapes `\n`, `\r` and `\/`,
// as in JSON and environment variables, and UTF-8 spaces in byte input, which is scanned as a string with one character
// per byte. Unless noted, each replacement keeps the length of the text, so that error positions stay correct.

export const UTF8_BOM = '\xef\xbb\xbf'
const UTF8_NO_BREAK_SPACE = '\xc2\xa0'
/** The UTF-8 of each non-ASCII character that `\s` matches, including the byte order mark. */
const UTF8_SPACES = /\xc2\xa0|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f|\xe3\x80\x80|\xef\xbb\xbf/g

/** Whitespace that a body may contain in addition to what every codec skips. RFC 7468 allows the vertical tab. */
export const EXTRA_WHITESPACE = '\v\xa0'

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

/** Like `decodeUtf8Spaces`, but for a body, which may be very long and allows no other non-ASCII space. */
export function decodeNoBreakSpaces(text: string): string {
  return replaceSequence(text, UTF8_NO_BREAK_SPACE, '\xa0\xa0')
}

export function startsWithEscape(text: string): boolean {
  return text[0] === '\\' && /^\\[nr/]/.test(text)
}

export function startsWithDoubledEscape(text: string): boolean {
  return text[0] === '\\' && /^\\{2,}[nr]/.test(text)
}

/** Whether the text starts with `n` or `rn`, which is what remains after a shell removes the backslashes. */
export function startsWithLostEscape(text: string): boolean {
  return text[text[0] === 'r' ? 1 : 0] === 'n'
}

/** Returns `end`, or `end - 1` if splitting the text at `end` could split an escape or a UTF-8 no-break space. */
export function safeSplitIndex(text: string, end: number): number {
  return text[end - 1] === '\\' || text[end - 1] === UTF8_NO_BREAK_SPACE[0] ? end - 1 : end
}

/** A global `replace` needs dozens of bytes of memory for each match, so long text is processed in slices. */
const MAX_SLICE_LENGTH = 1 << 16

/** Replaces a two-character sequence. `join` returns a flat string, which keeps no memory per match. */
function replaceSequence(text: string, sequence: string, replacement: string): string {
  if (!text.includes(sequence)) return text
  let result = ''
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = safeSplitIndex(text, start + MAX_SLICE_LENGTH)
    result += text.slice(start, end).split(sequence).join(replacement)
  }
  return result
}

/** Replaces each escaped line break with two line feeds. */
export function unescapeLineBreaks(text: string): string {
  return replaceSequence(replaceSequence(text, '\\n', '\n\n'), '\\r', '\n\n')
}

/** Replaces all three escapes. The backslash of `\/` becomes a line feed, which the decoder skips. */
export function unescapeBody(text: string): string {
  return replaceSequence(unescapeLineBreaks(text), '\\/', '\n/')
}

/** Replaces `\/` with `/`. This shortens the text. */
export function unescapeSlashes(text: string): string {
  return replaceSequence(text, '\\/', '/')
}
