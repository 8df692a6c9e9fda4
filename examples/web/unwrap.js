// Removes the quotes, labels and escapes around encoded text. Spaces replace them, to preserve error positions.
import { HEAD_SIZE, readHead, readSlice, sizeOf } from './source.js'

const QUOTE = /["'][,;]?\s*$/

/** Pairs of prefix and suffix patterns. The first matching prefix is used. */
const WRAPPERS = [
  // A data URL in HTML or CSS.
  [/^(?!\W*data:).{0,200}?(=|url\()["']?(?=data:[^,]*;base64,)/, /["')].*/s],
  // An RFC 2047 encoded word from a mail header.
  [/^\s*=\?[\w-]+\?B\?/i, /\?=\s*$/],
  [/^\s*(ssh|ecdsa)-\S+ (?=AAAA)/, / .*\s*$/],
  [/^\s*["']?sha(256|384|512)-(?=\S{43})/, QUOTE],
  [/^\s*["']?(authorization: *)?(basic|bearer) +(?=\S+\s*$)/i, QUOTE],
  // `name: value` or `name=value`. A mixed-case name before `=` is more likely to be padded Base64.
  [/^\s*("?[\w.-]+"?: +|[a-z_.-]+=|[A-Z_]+=)["']?(?=[\w+/.%\\-]{4,}=*["']?[,;]?\s*$)/, QUOTE],
  [/^\s*b?["']/, QUOTE],
]

const TAIL_SIZE = 200

async function stripWrapper(source) {
  const head = await readSlice(source, 0, HEAD_SIZE)
  const wrapper = WRAPPERS.find(([prefix]) => prefix.test(head))
  if (!wrapper) return source
  const start = head.match(wrapper[0])[0].length
  const tail = await readSlice(source, Math.max(start, sizeOf(source) - TAIL_SIZE))
  const end = sizeOf(source) - (tail.match(wrapper[1])?.[0].length ?? 0)
  const parts = [' '.repeat(start), source.slice(start, end)]
  return typeof source === 'string' ? parts.join('') : new Blob(parts)
}

/** The escapes that URLs and JSON add to Base64. */
const ESCAPES = { '%2b': '+', '%2f': '/', '%3d': '=', '%0a': '', '%0d': '', '\\/': '/', '\\n': '', '\\r': '' }

/** Unescaping is synchronous, which blocks the page. */
const MAX_ESCAPED_SIZE = 16 << 20

async function unescapeBase64(source) {
  const head = await readSlice(source, 0, HEAD_SIZE)
  if (sizeOf(source) > MAX_ESCAPED_SIZE || !/[%\\]/.test(head) || /\S \S/.test(head)) return source
  const text = typeof source === 'string' ? source : await source.text()
  const plain = text.replace(/%..|\\./g, (found) => ESCAPES[found.toLowerCase()]?.padStart(found.length) ?? found)
  return /[^\w\s+/=-]/.test(plain) ? source : plain
}

/** Returns the `unwrapped` source, its `head` for format detection, and `notes` on what was removed. */
export async function unwrap(source) {
  const inner = await stripWrapper(source)
  const unwrapped = await unescapeBase64(inner)
  const head = await readHead(unwrapped)
  // The spaces that replace escapes would make the text look like prose.
  if (unwrapped !== inner) head.text = head.text.replaceAll(' ', '')
  const notes = [inner !== source && 'surrounding text ignored', unwrapped !== inner && 'unescaped']
  return { unwrapped, head, notes: notes.filter(Boolean) }
}
