// Media types as the WHATWG MIME Sniffing standard reads and writes them.

const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/
const ESSENCE = /^ *([\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+)\s*(?=;|$)/
/** A name, and then a value in quotes or a bare one. The closing quote may be missing, and text behind it is dropped. */
const PARAMETER = /; *([^;=]*)(?:=(?:"((?:[^"\\]|\\.)*\\?)[^;]*|([^;]*)))?/g

function quotedIfNeeded(value: string): string {
  return TOKEN.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`
}

/** The usual spelling of a media type, or `undefined` if it does not parse. The text must hold no control character. */
export function normalizeMediaType(text: string): string | undefined {
  const essence = ESSENCE.exec(text)
  if (!essence) return undefined
  let result = essence[1].toLowerCase()
  if (essence[0].length === text.length) return result

  const trimmed = text.trimEnd()
  const names = new Set<string>()
  PARAMETER.lastIndex = 0
  for (let match = PARAMETER.exec(trimmed); match; match = PARAMETER.exec(trimmed)) {
    const [, spelling, quoted, bare = ''] = match
    const name = spelling.toLowerCase()
    const value = quoted === undefined ? bare.trimEnd() : quoted.replace(/\\(.)/g, '$1')
    if (!TOKEN.test(name) || names.has(name) || (quoted === undefined && value === '')) continue
    names.add(name)
    result += `;${name}=${quotedIfNeeded(value)}`
  }
  return result
}
