// Describes errors to the user.
import { formatName } from './formats.js'
import { readSlice } from './source.js'

/** The number of characters shown on each side of an error. */
const CONTEXT = 20

const SYMBOLS = { '\n': '↵', '\r': '↵', '\t': '⇥' }

/** Replaces invisible characters, including those that change the text direction. */
const visible = (text) => text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => SYMBOLS[char] ?? '�')

/** A file is cut by bytes, and one above 127 is no character by itself. */
async function textOf(source, start, end) {
  const text = await readSlice(source, start, end)
  return typeof source === 'string' ? text : text.replace(/[\x80-\xff]/g, '�')
}

function lineAndColumn(text, position) {
  const lines = text.slice(0, position).split('\n')
  return `Line ${lines.length}, column ${lines.at(-1).length + 1}`
}

/** Returns the input around `position`. `marked` is the character there, or empty at the end of the input. */
async function createExcerpt(source, position) {
  const start = Math.max(0, position - CONTEXT)
  const [marked = '', ...rest] = await textOf(source, position, position + 2 * CONTEXT)
  return {
    place: typeof source === 'string' ? lineAndColumn(source, position) : `Byte ${position.toLocaleString('en')}`,
    before: (start > 0 ? '…' : '') + visible(await textOf(source, start, position)),
    marked: visible(marked),
    after: visible(rest.slice(0, CONTEXT).join('')) + (rest.length > CONTEXT ? '…' : ''),
    position,
    length: marked.length,
  }
}

export async function describeError({ message, hint, position, code }, source, isEncoding) {
  // An encoder's other positions are byte counts, not indexes into the text.
  const hasPlace = position !== undefined && (!isEncoding || code === 'INVALID_CHARACTER')
  const cause = message.replace(` (${hint})`, '').replace(/^\S+(?=:)/, formatName)
  return {
    // The excerpt names the place, as an editor counts it.
    message: hasPlace ? cause.replace(` at position ${position}`, '') : cause,
    hint,
    excerpt: hasPlace ? await createExcerpt(source, position) : undefined,
  }
}
