import { Base64 } from '../../codecs/base64.js'
import {
  type Bytes,
  checkText,
  type DataInput,
  sliceText,
  type TextInput,
  wrongTypeError,
} from '../../core/basics/input.js'
import { clearLastMatch } from '../../core/basics/regexp.js'
import { copyBytes } from '../../core/basics/scratch.js'
import { indexOfCode } from '../../core/basics/search.js'
import { directionsOf } from '../../core/codec.js'
import { isMalformed, malformedError, tooLargeError } from '../../core/errors.js'
import { pumpToArray } from '../../core/pump/driver.js'
import { HINTS } from '../../core/pump/hints.js'
import { decodeToByteArrayOrNull } from '../../helpers/non-throwing.js'
import { base64BodyFilter } from './base64-filter.js'
import { MAX_MEDIA_TYPE_LENGTH, readUrlHeader } from './header.js'
import { normalizeMediaType } from './media-type.js'
import { PERCENT_SIGN, withUnescaped } from './unescape.js'

/** The contents of a data URL. */
export interface DataUrl {
  /** The media type and its parameters, normalized as by `fetch`, such as `text/plain;charset=utf-8`. */
  mediaType: string
  /** The decoded body. */
  bytes: Bytes
}

const DEFAULT_MEDIA_TYPE = 'application/octet-stream'
/** The Fetch standard uses this media type if the URL has no valid media type. */
const MEDIA_TYPE_OF_UNTYPED_URL = 'text/plain;charset=US-ASCII'

/** Whether the media type is valid, and contains nothing that would end the header early, such as a `#`. */
function isSafeMediaType(type: string, header: string): boolean {
  try {
    const hasControl = /[^ -~\xa0-\uffff]/.test(type)
    return !hasControl && readUrlHeader(header).bodyStart === header.length && normalizeMediaType(type) !== undefined
  } catch (error) {
    if (isMalformed(error)) return false
    throw error
  } finally {
    clearLastMatch()
  }
}

/**
 * Encodes data as a Base64 `data:` URL. A string is encoded as UTF-8 first.
 *
 * @param mediaType This is written unchanged. If it is missing or empty, `application/octet-stream` is used.
 * @example
 * encodeDataUrl('kiwi', 'text/plain') // => 'data:text/plain;base64,a2l3aQ=='
 */
export function encodeDataUrl(data: DataInput, mediaType: string = DEFAULT_MEDIA_TYPE): string {
  if (typeof mediaType !== 'string') throw wrongTypeError('a string as mediaType', mediaType)
  const type = mediaType || DEFAULT_MEDIA_TYPE
  const header = `data:${type};base64,`
  if (!isSafeMediaType(type, header)) {
    throw new RangeError(
      `mediaType must be type/subtype with optional parameters, at most ${MAX_MEDIA_TYPE_LENGTH} characters long, with no control characters, no '#', and no commas outside a 'codecs=' parameter`,
    )
  }
  const body = Base64.Web.encode(data)
  try {
    return header + body
  } catch {
    throw tooLargeError(header.length + body.length)
  }
}

/** The fast path for Base64 with percent escapes. It loses track of positions, so it returns null for invalid text. */
function tryDecodeEscapedBase64(body: TextInput): Bytes | null {
  if (indexOfCode(body, PERCENT_SIGN) < 0) return null
  return withUnescaped(body, (bytes) => decodeToByteArrayOrNull(bytes, Base64.Web))
}

function decodeBase64Body(body: TextInput, offset: number): Bytes {
  const { decoding } = directionsOf(Base64.Web)
  const bytes = decoding.tryShortcuts(body, copyBytes) ?? tryDecodeEscapedBase64(body)
  try {
    return bytes ?? pumpToArray(decoding, body, { errorOffset: offset, filters: (own) => [base64BodyFilter, ...own] })
  } catch (error) {
    // The codec's hint is to use `decodeDataUrl`, which the caller already does, so replace that hint.
    if (!isMalformed(error) || error.hint !== HINTS.dataUrl) throw error
    throw malformedError({ ...error.details, hint: "the URL has a second 'data:' header, so remove one of them" })
  }
}

/**
 * Decodes a Base64 or percent-encoded `data:` URL into its media type and bytes, as `fetch` does. Throws a
 * `MalformedEncodingException` if the text is not a valid data URL.
 *
 * @example
 * decodeDataUrl('data:image/png;base64,AQID') // => { mediaType: 'image/png', bytes: Uint8Array.of(1, 2, 3) }
 */
export function decodeDataUrl(text: TextInput): DataUrl {
  const url = checkText(text)
  const { mediaType = MEDIA_TYPE_OF_UNTYPED_URL, isBase64, bodyStart } = readUrlHeader(url)
  const body = sliceText(url, bodyStart)
  const bytes = isBase64 ? decodeBase64Body(body, bodyStart) : withUnescaped(body, (scratch) => scratch.slice())
  return { mediaType, bytes }
}
