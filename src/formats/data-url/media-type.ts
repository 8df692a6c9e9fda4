// Parses and serializes media types as the WHATWG MIME Sniffing standard does.

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/
/** The standard calls `type/subtype` the essence of a media type. */
const ESSENCE = /^ *([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)\s*(?=;|$)/
/** A name and a quoted or unquoted value. The closing quote may be missing, and any text after it is ignored. */
const PARAMETER = /; *([^;=]*)(?:=(?:"((?:[^"\\]|\\.)*\\?)[^;]*|([^;]*)))?/g

function quoteIfNeeded(value: string): string {
  return TOKEN.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`
}

/**
 * Returns the canonical form of a media type, or `undefined` if it is invalid. `text` must not contain control
 * characters.
 */
export function normalizeMediaType(text: string): string | undefined {
  const essence = ESSENCE.exec(text)
  if (!essence) return undefined
  let result = essence[1].toLowerCase()
  if (essence[0].length === text.length) return result

  const trimmed = text.trimEnd()
  const names = new Set<string>()
  PARAMETER.lastIndex = 0
  for (let match = PARAMETER.exec(trimmed); match; match = PARAMETER.exec(trimmed)) {
    const [, rawName, quoted, unquoted = ''] = match
    const name = rawName.toLowerCase()
    const value = quoted === undefined ? unquoted.trimEnd() : quoted.replace(/\\(.)/g, '$1')
    if (!TOKEN.test(name) || names.has(name) || (quoted === undefined && value === '')) continue
    names.add(name)
    result += `;${name}=${quoteIfNeeded(value)}`
  }
  return result
}
