// `\n`, `\r` and `\/` written with a real backslash, as in JSON and in environment variables.

export function opensWithEscape(text: string): boolean {
  return /^\\[nr/]/.test(text)
}

export function opensWithDoubledEscape(text: string): boolean {
  return /^\\{2,}[nr]/.test(text)
}

/** Each escaped line end becomes two real ones, so that positions stay true. */
export function withRealLineEnds(text: string): string {
  return text.replace(/\\[nr]/g, '\n\n')
}

/** For a decoder, which skips the line end that takes the place of a backslash. */
export function unescapeInPlace(text: string): string {
  return withRealLineEnds(text).replace(/\\\//g, '\n/')
}

export function withPlainSlashes(text: string): string {
  return text.replace(/\\\//g, '/')
}
