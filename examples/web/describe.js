// Puts a result or an error into words and excerpts. Nothing here touches the page.
import { Hex } from '../../dist/index.js'

/** More text than this makes a browser slow to lay it out. */
const LONGEST_PREVIEW = 32 * 1024
const LONGEST_HEX_PREVIEW = 4096

const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer())

export function count(amount, unit) {
  return `${amount.toLocaleString('en')} ${unit}${amount === 1 ? '' : 's'}`
}

function hexDump(bytes, bytesPerRow) {
  const rows = []
  for (let at = 0; at < bytes.length; at += bytesPerRow) {
    const row = bytes.subarray(at, at + bytesPerRow)
    const digits = Hex.encode(row).replace(/../g, '$& ')
    const characters = String.fromCharCode(...row).replace(/[^ -~]/g, '·')
    rows.push(`${at.toString(16).padStart(4, '0')}  ${digits.padEnd(3 * bytesPerRow)} ${characters}`)
  }
  return rows.join('\n')
}

/** The start of a result as `text`, and a `summary` of the whole. */
export async function previewOf({ blob, isText }, isEncoding) {
  const bytes = await bytesOf(blob.slice(0, isText ? LONGEST_PREVIEW : LONGEST_HEX_PREVIEW))
  const unit = isEncoding ? 'character' : 'byte'
  const notes = [count(blob.size, unit)]
  if (!isText) notes.push('not text, so shown in hex')
  if (bytes.length < blob.size) notes.push(`the first ${bytes.length.toLocaleString('en')} are shown`)
  // As a stream, the decoder holds back a character that the preview has cut in two.
  const text = isText ? new TextDecoder().decode(bytes, { stream: true }) : hexDump(bytes, 8)
  return { text, summary: notes.join(' · ') }
}

/** The whole result for the clipboard, which takes no raw bytes. */
export async function clipboardTextOf({ blob, isText }) {
  const bytes = await bytesOf(blob)
  return isText ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes) : Hex.encode(bytes)
}

/** How much stands on each side of a mark. */
const CONTEXT = 20

const SYMBOLS = { '\n': '↵', '\r': '↵', '\t': '⇥' }

/** Gives a shape to what has none, or would turn the text around. */
const visible = (text) => text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => SYMBOLS[char] ?? '�')

async function sliceOf(source, start, end) {
  if (typeof source === 'string') return source.slice(start, end)
  return String.fromCharCode(...(await bytesOf(source.slice(start, end)))).replace(/[\x80-\xff]/g, '�')
}

function lineAndColumn(text, position) {
  const lines = text.slice(0, position).split('\n')
  return `Line ${lines.length}, column ${lines.at(-1).length + 1}`
}

/** The input around `position`. What is `marked` is empty at the end of the input, and `length` is its size there. */
async function excerptOf(source, position) {
  const start = Math.max(0, position - CONTEXT)
  const [marked = '', ...rest] = await sliceOf(source, position, position + 2 * CONTEXT)
  return {
    place: typeof source === 'string' ? lineAndColumn(source, position) : `Byte ${position.toLocaleString('en')}`,
    before: (start > 0 ? '…' : '') + visible(await sliceOf(source, start, position)),
    marked: visible(marked),
    after: visible(rest.slice(0, CONTEXT).join('')) + (rest.length > CONTEXT ? '…' : ''),
    position,
    length: marked.length,
  }
}

export async function problemOf({ message, hint, position, code }, { source, isEncoding }) {
  // An encoder's other errors count bytes of the data, which are no places in the text.
  const hasPlace = position !== undefined && (!isEncoding || code === 'INVALID_CHARACTER')
  return {
    message: hint ? message.replace(` (${hint})`, '') : message,
    hint,
    excerpt: hasPlace ? await excerptOf(source, position) : undefined,
  }
}
