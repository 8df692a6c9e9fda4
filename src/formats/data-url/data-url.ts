import { Base64 } from '../../codecs/base64.js'
import { SPACE } from '../../core/basics/characters.js'
import {
  type Bytes,
  checkText,
  type DataInput,
  sliceText,
  type TextInput,
  unitAt,
  wrongType,
} from '../../core/basics/input.js'
import { allocate, copyOf } from '../../core/basics/scratch.js'
import { directionsOf } from '../../core/codec.js'
import { isMalformed, tooLarge } from '../../core/errors.js'
import { UrlBody } from './body.js'
import { LONGEST_MEDIA_TYPE, readUrlHeader } from './header.js'
import { normalizeMediaType } from './media-type.js'

/** What a data URL holds. */
export interface DataUrl {
  /** With its parameters, spelled as `fetch` gives it, such as `text/plain;charset=utf-8`. */
  mediaType: string
  bytes: Bytes
}

const DEFAULT_MEDIA_TYPE = 'application/octet-stream'
const IMPLIED_MEDIA_TYPE = 'text/plain;charset=US-ASCII'

/** Whether a reader finds the end of the header where it was written, and not at a comma or a `#` inside it. */
function readsBack(header: string): boolean {
  try {
    return readUrlHeader(header).bodyStart === header.length
  } catch (error) {
    if (isMalformed(error)) return false
    throw error
  }
}

/** Writes `data` as a data URL in Base64. The media type is written as given, and `''` means the default. */
export function encodeDataUrl(data: DataInput, mediaType: string = DEFAULT_MEDIA_TYPE): string {
  if (typeof mediaType !== 'string') throw wrongType('a string as mediaType', mediaType)
  const type = mediaType || DEFAULT_MEDIA_TYPE
  const header = `data:${type};base64,`
  const hasControl = /[^ -~\xa0-\uffff]/.test(type)
  if (hasControl || !readsBack(header) || !normalizeMediaType(type)) {
    throw new RangeError(
      `A media type is type/subtype and any parameters, in up to ${LONGEST_MEDIA_TYPE} characters, with no control character, no '#', and no comma outside codecs`,
    )
  }
  const body = Base64.Web.encode(data)
  try {
    return header + body
  } catch {
    throw tooLarge(header.length + body.length)
  }
}

const MOST_BYTES_FOR_A_UNIT = 3

function trimEnd(text: TextInput): TextInput {
  let end = text.length
  while (unitAt(text, end - 1) <= SPACE) end--
  return sliceText(text, 0, end)
}

/** Reads a data URL as `fetch` does, in Base64 or in percent escapes. Positions count in the whole URL. */
export function decodeDataUrl(text: TextInput): DataUrl {
  const { mediaType = IMPLIED_MEDIA_TYPE, isBase64, bodyStart } = readUrlHeader(checkText(text))
  const rest = sliceText(text, bodyStart)
  // With the whole text at hand, the reader need not hold a last run of spaces, for which it has a limit.
  const body = isBase64 ? rest : trimEnd(rest)
  const { decoding } = directionsOf(Base64.Web)
  const pump = decoding.open(bodyStart)
  pump.framing = new UrlBody(pump, isBase64)
  const target = allocate(isBase64 ? decoding.sizeOf(body) : body.length * MOST_BYTES_FOR_A_UNIT)
  let bytes: Bytes | undefined
  try {
    pump.load(body, true)
    const count = pump.fill(target, target.length)
    bytes = count === target.length ? target : copyOf(target, count)
    return { mediaType, bytes }
  } finally {
    if (bytes !== target) target.fill(0, 0, pump.written)
    pump.abandon()
  }
}
