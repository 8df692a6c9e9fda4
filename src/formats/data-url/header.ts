// What stands before the data of a data URL, as the WHATWG Fetch standard reads it.
import { SPACE } from '../../core/basics/characters.js'
import { codeAt, indexOfCode, isByteArray, substringOf, type TextInput } from '../../core/basics/input.js'
import { clearLastMatch } from '../../core/basics/regexp.js'
import { type MalformedCode, malformedError } from '../../core/errors.js'
import { normalizeMediaType } from './media-type.js'
import { isDeleted, NUMBER_SIGN } from './unescape.js'

export const LONGEST_MEDIA_TYPE = 16384

const SCHEME = 'data:'
const COMMA = 0x2c
const SEMICOLON = 0x3b
const BASE64_MARK = /; *base64$/i
/** Any character but the visible ones of ASCII, and a question mark. */
const MAY_CHANGE = /[^!->@-~]/
const INSIDE_CODECS = /; *codecs="?[^";]*$/i

export interface UrlHeader {
  /** Missing if it is empty or does not parse. */
  mediaType: string | undefined
  isBase64: boolean
  /** The index behind the comma. */
  bodyStart: number
}

/** The index behind as much of the scheme as stands at the start of the text, and whether that is all of it. */
function matchScheme(text: TextInput): [end: number, isWhole: boolean] {
  let at = 0
  while (codeAt(text, at) <= SPACE) at++
  for (const char of SCHEME) {
    while (isDeleted(codeAt(text, at))) at++
    if (at === text.length || String.fromCharCode(codeAt(text, at)).toLowerCase() !== char) return [at, false]
    at++
  }
  return [at, true]
}

export function hasDataScheme(text: TextInput): boolean {
  const [, isWhole] = matchScheme(text)
  return isWhole
}

/** The index of the next `wanted` before `limit` and before any fragment, or -1. */
function find(text: TextInput, wanted: number, from: number, limit: number): number {
  for (let at = from; at < limit; at++) {
    const code = codeAt(text, at)
    if (code === wanted) return at
    if (code === NUMBER_SIGN) break
  }
  return -1
}

function withoutLoneSurrogates(text: string): string {
  return text.replace(/[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]/g, (units) => (units[1] ? units : '\ufffd'))
}

/** The header as a URL parser leaves it. Only this much of an array becomes a string, which could not be wiped. */
function spell(text: TextInput, start: number, end: number): string {
  const raw = substringOf(text, start, end)
  if (!MAY_CHANGE.test(raw)) return raw
  const escaped = raw
    .replace(/[\t\n\r]/g, '')
    .replace(/[^ -~]+/g, (run) => (isByteArray(text) ? escape(run) : encodeURIComponent(withoutLoneSurrogates(run))))
  // Behind a question mark, a parser escapes more.
  return escaped.replace(/\?.*/, (query) => query.replace(/[ "<>]/g, encodeURIComponent)).trim()
}

/** Browsers write recordings as `data:video/webm;codecs=vp8,opus;base64,…`, which the first comma would cut short. */
function commaBehindCodecs(text: TextInput, start: number, firstComma: number, limit: number): number {
  const semicolon = find(text, SEMICOLON, firstComma, limit)
  const comma = semicolon < 0 ? -1 : find(text, COMMA, semicolon, limit)
  return comma >= 0 && BASE64_MARK.test(spell(text, start, comma)) ? comma : firstComma
}

function refuse(code: MalformedCode, position: number, reason: string, hint?: string): never {
  throw malformedError({ subject: 'Data URL', code, position, reason, hint })
}

function refuseWithoutComma(text: TextInput, start: number, limit: number): never {
  const fragment = find(text, NUMBER_SIGN, start, limit)
  if (fragment < 0 && limit < text.length) {
    refuse('INVALID_LENGTH', limit, 'still no comma', 'a media type may have up to 16,384 characters')
  }
  const isHidden = fragment >= 0 && indexOfCode(text, COMMA) >= 0
  if (!isHidden) refuse('INVALID_LENGTH', text.length, 'no comma in the URL that ends')
  const hint = "a '#' starts the fragment: in a media type, write it as %23"
  refuse('INVALID_LENGTH', text.length, "a '#' hides the comma of the URL that ends", hint)
}

export function readUrlHeader(text: TextInput): UrlHeader {
  try {
    return parseHeader(text)
  } finally {
    clearLastMatch()
  }
}

function parseHeader(text: TextInput): UrlHeader {
  const [start, hasScheme] = matchScheme(text)
  if (!hasScheme && start < text.length) refuse('INVALID_CHARACTER', start, "the scheme is not 'data:'")
  const limit = Math.min(text.length, start + LONGEST_MEDIA_TYPE + ';base64,'.length)
  let comma = find(text, COMMA, start, limit)
  if (comma < 0) refuseWithoutComma(text, start, limit)

  let header = spell(text, start, comma)
  if (INSIDE_CODECS.test(header)) {
    comma = commaBehindCodecs(text, start, comma, limit)
    header = spell(text, start, comma)
  }
  const type = header.replace(BASE64_MARK, '')
  return {
    mediaType: normalizeMediaType(type.startsWith(';') ? `text/plain${type}` : type),
    isBase64: type !== header,
    bodyStart: comma + 1,
  }
}
