import { Base64 } from '../../codecs/base64.js'
import {
  type Bytes,
  checkText,
  type DataInput,
  indexOfCode,
  sliceText,
  type TextInput,
  wrongTypeError,
} from '../../core/basics/input.js'
import { clearLastMatch } from '../../core/basics/regexp.js'
import { copyBytes } from '../../core/basics/scratch.js'
import { directionsOf } from '../../core/codec.js'
import { isMalformed, malformedError, tooLargeError } from '../../core/errors.js'
import { pumpToArray } from '../../core/pump/driver.js'
import { HINTS } from '../../core/pump/hints.js'
import { decodeToByteArrayOrNull } from '../../helpers/non-throwing.js'
import { watchBase64Body } from './base64-watcher.js'
import { LONGEST_MEDIA_TYPE, readUrlHeader } from './header.js'
import { normalizeMediaType } from './media-type.js'
import { PERCENT_SIGN, withUnescaped } from './unescape.js'

/** What a data URL holds. */
export interface DataUrl {
  /** With its parameters, spelled as `fetch` gives it, such as `text/plain;charset=utf-8`. */
  mediaType: string
  bytes: Bytes
}

const DEFAULT_MEDIA_TYPE = 'application/octet-stream'
const IMPLIED_MEDIA_TYPE = 'text/plain;charset=US-ASCII'

/** Whether a reader gets a media type, and finds the end of the header where it was written, not at a comma or a `#`. */
function readsBack(type: string, header: string): boolean {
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
 * Writes bytes, or a string as UTF-8, as a `data:` URL in Base64.
 *
 * @param mediaType Written as given. If it is missing or `''`, it is `application/octet-stream`.
 * @example
 * encodeDataUrl('kiwi', 'text/plain') // => 'data:text/plain;base64,a2l3aQ=='
 */
export function encodeDataUrl(data: DataInput, mediaType: string = DEFAULT_MEDIA_TYPE): string {
  if (typeof mediaType !== 'string') throw wrongTypeError('a string as mediaType', mediaType)
  const type = mediaType || DEFAULT_MEDIA_TYPE
  const header = `data:${type};base64,`
  if (!readsBack(type, header)) {
    throw new RangeError(
      `A media type is type/subtype and any parameters, in up to ${LONGEST_MEDIA_TYPE} characters, with no control character, no '#', and no comma outside codecs`,
    )
  }
  const body = Base64.Web.encode(data)
  try {
    return header + body
  } catch {
    throw tooLargeError(header.length + body.length)
  }
}

/** The quick way through Base64 with escapes. It steps aside at bad text, since it knows no positions. */
function decodeUnescaped(body: TextInput): Bytes | null {
  if (indexOfCode(body, PERCENT_SIGN) < 0) return null
  return withUnescaped(body, (bytes) => decodeToByteArrayOrNull(bytes, Base64.Web))
}

function decodeBase64Body(body: TextInput, offset: number): Bytes {
  const { decoding } = directionsOf(Base64.Web)
  const bytes = decoding.tryConvert(body, copyBytes) ?? decodeUnescaped(body)
  try {
    return bytes ?? pumpToArray(decoding, body, { offset, filters: (own) => [watchBase64Body, ...own] })
  } catch (error) {
    // The codec's advice is to call this function.
    if (!isMalformed(error) || error.hint !== HINTS.dataUrl) throw error
    throw malformedError({ ...error.details, hint: "the URL has a second 'data:' header: remove one" })
  }
}

/**
 * Reads the media type and the bytes of a `data:` URL as `fetch` does, in Base64 or in percent escapes. Any other text is a
 * `MalformedEncodingException`.
 *
 * @example
 * decodeDataUrl('data:image/png;base64,AQID') // => { mediaType: 'image/png', bytes: Uint8Array.of(1, 2, 3) }
 */
export function decodeDataUrl(text: TextInput): DataUrl {
  const url = checkText(text)
  const { mediaType = IMPLIED_MEDIA_TYPE, isBase64, bodyStart } = readUrlHeader(url)
  const body = sliceText(url, bodyStart)
  const bytes = isBase64 ? decodeBase64Body(body, bodyStart) : withUnescaped(body, (lent) => lent.slice())
  return { mediaType, bytes }
}
