// Takes off what was copied along with an encoded text. Blanks stand in for it, so that positions stay.
import { HEAD_SIZE, headOf, sizeOf, sliceOf } from './source.js'

const QUOTE = /["'][,;]?\s*$/

/** What opens and what closes the text. The first that fits is taken. */
const WRAPPERS = [
  // A data URL in HTML or CSS.
  [/^(?!\W*data:).{0,200}?(=|url\()["']?(?=data:[^,]*;base64,)/, /["')].*/s],
  // A word of a mail header.
  [/^\s*=\?[\w-]+\?B\?/i, /\?=\s*$/],
  [/^\s*(ssh|ecdsa)-\S+ (?=AAAA)/, / .*\s*$/],
  [/^\s*["']?sha(256|384|512)-(?=\S{43})/, QUOTE],
  [/^\s*["']?(authorization: *)?(basic|bearer) +(?=\S+\s*$)/i, QUOTE],
  // A setting. Its name is in one case, as the Base64 in front of a pad character hardly ever is.
  [/^\s*("?[\w.-]+"?: +|[a-z_.-]+=|[A-Z_]+=)["']?(?=[\w+/.%\\-]{4,}=*["']?[,;]?\s*$)/, QUOTE],
  [/^\s*b?["']/, QUOTE],
]

const TAIL_SIZE = 200

async function withoutWrapper(source) {
  const head = await sliceOf(source, 0, HEAD_SIZE)
  const wrapper = WRAPPERS.find(([opening]) => opening.test(head))
  if (!wrapper) return source
  const start = head.match(wrapper[0])[0].length
  const tail = await sliceOf(source, Math.max(start, sizeOf(source) - TAIL_SIZE))
  const end = sizeOf(source) - (tail.match(wrapper[1])?.[0].length ?? 0)
  const parts = [' '.repeat(start), source.slice(start, end)]
  return typeof source === 'string' ? parts.join('') : new Blob(parts)
}

/** What a URL and JSON make of Base64. */
const ESCAPES = { '%2b': '+', '%2f': '/', '%3d': '=', '%0a': '', '%0d': '', '\\/': '/', '\\n': '', '\\r': '' }

/** Escapes are undone in one go, and the page waits for that. */
const LONGEST_ESCAPED = 16 << 20

async function withoutEscapes(source) {
  const head = await sliceOf(source, 0, HEAD_SIZE)
  if (sizeOf(source) > LONGEST_ESCAPED || !/[%\\]/.test(head) || /\S \S/.test(head)) return source
  const text = typeof source === 'string' ? source : await source.text()
  const plain = text.replace(/%..|\\./g, (found) => ESCAPES[found.toLowerCase()]?.padStart(found.length) ?? found)
  return /[^\w\s+/=-]/.test(plain) ? source : plain
}

/** The `bare` source, its `head` for telling what it is, and `notes` on what was done. */
export async function unwrap(source) {
  const inner = await withoutWrapper(source)
  const bare = await withoutEscapes(inner)
  const head = await headOf(bare)
  // The blanks that stand in for escapes would make it look like words.
  if (bare !== inner) head.text = head.text.replaceAll(' ', '')
  const notes = [inner !== source && 'without the text around it', bare !== inner && 'with its escapes undone']
  return { bare, head, notes: notes.filter(Boolean) }
}
