// Puts a result or an error into words and excerpts. Nothing here touches the page.
import { Hex } from '../../dist/basefeed.min.js'
import { bytesOf, sliceOf } from './source.js'

/** More text than this makes a browser slow to lay it out. */
const LONGEST_PREVIEW = 32 * 1024
const LONGEST_HEX_PREVIEW = 4096

export function count(amount, unit) {
  return `${amount.toLocaleString('en')} ${unit}${amount === 1 ? '' : 's'}`
}

const formatName = (format) => format.replace('.Default', '').replace(/\.UrlSafe(NoPad)?/, ' (URL-safe)')

/** What a reading takes the input for. */
export function labelOf({ mode, format, frame }, isFile) {
  if (mode === 'encode') return isFile ? 'Plain file' : 'Plain text'
  return frame ?? formatName(format)
}

export function titleOf({ mode, format, frame }) {
  return `${mode === 'encode' ? 'Encoded as' : 'Decoded from'} ${frame ?? formatName(format)}`
}

/** The name of a download, given that of the file which it came from. */
export function fileNameOf({ extension, type, isText }, isEncoding, sourceName) {
  if (isEncoding) return `${sourceName ?? 'encoded'}.txt`
  // This undoes the name that encoding gives.
  const [, original] = sourceName?.match(/^(.+\.\w+)\.txt$/) ?? []
  return original ?? `decoded.${extension ?? type?.extension ?? (isText ? 'txt' : 'bin')}`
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

/** The start of a result as `text`, unless its picture says it all, and `notes` on the whole. */
export async function previewOf({ blob, isText, type, note }, isEncoding, picture) {
  const bytes = await bytesOf(blob.slice(0, isText ? LONGEST_PREVIEW : LONGEST_HEX_PREVIEW))
  const unit = isEncoding ? 'character' : 'byte'
  const notes = [note, type?.name, count(blob.size, unit)].filter(Boolean)
  if (picture && !isText) return { notes }
  if (!isText && !type) notes.push('not text, so shown in hex')
  if (bytes.length < blob.size) notes.push(`the first ${bytes.length.toLocaleString('en')} are shown`)
  // As a stream, the decoder holds back a character that the preview has cut in two.
  const text = isText ? new TextDecoder(type?.charset).decode(bytes, { stream: true }) : hexDump(bytes, 8)
  return { text, notes }
}

/** The whole result for the clipboard, which takes no raw bytes. */
export async function clipboardTextOf({ blob, isText, type }) {
  const bytes = await bytesOf(blob)
  return isText ? new TextDecoder(type?.charset, { ignoreBOM: true }).decode(bytes) : Hex.encode(bytes)
}

/** How much stands on each side of a mark. */
const CONTEXT = 20

const SYMBOLS = { '\n': '↵', '\r': '↵', '\t': '⇥' }

/** Gives a shape to what has none, or would turn the text around. */
const visible = (text) => text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (char) => SYMBOLS[char] ?? '�')

/** A file is cut by bytes, and one above 127 is no character by itself. */
async function textOf(source, start, end) {
  const text = await sliceOf(source, start, end)
  return typeof source === 'string' ? text : text.replace(/[\x80-\xff]/g, '�')
}

function lineAndColumn(text, position) {
  const lines = text.slice(0, position).split('\n')
  return `Line ${lines.length}, column ${lines.at(-1).length + 1}`
}

/** The input around `position`. What is `marked` is empty at the end of the input, and `length` is its size there. */
async function excerptOf(source, position) {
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

export async function problemOf({ message, hint, position, code }, source, isEncoding) {
  // An encoder's other errors count bytes of the data, which are no places in the text.
  const hasPlace = position !== undefined && (!isEncoding || code === 'INVALID_CHARACTER')
  const cause = message.replace(` (${hint})`, '').replace(/^\S+(?=:)/, formatName)
  return {
    // The excerpt names the place, as an editor counts it.
    message: hasPlace ? cause.replace(` at position ${position}`, '') : cause,
    hint,
    excerpt: hasPlace ? await excerptOf(source, position) : undefined,
  }
}
