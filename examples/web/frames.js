// Reads Base64 that comes with something around it. Each reader gives `chunks` of bytes, and what it knows of them.
import { Base64, decodeDataUrl, decodePem } from '../../dist/basefeed.min.js'
import { textWatcher } from './file-types.js'
import { bytesOf, sizeOf } from './source.js'

/** A frame is read in one go, and the page waits for that. */
const LONGEST_FRAMED = 64 << 20

/** Types that their first bytes do not give away. */
const EXTENSIONS = [
  [/^text\/csv/, 'csv'],
  [/wordprocessingml\.document/, 'docx'],
  [/spreadsheetml\.sheet/, 'xlsx'],
  [/^audio\/mpeg/, 'mp3'],
]

function readDataUrl(text) {
  const { bytes, mediaType } = decodeDataUrl(text)
  return { chunks: [bytes], extension: EXTENSIONS.find(([pattern]) => pattern.test(mediaType))?.[1] }
}

function readPem(text) {
  const blocks = decodePem(text)
  const labels = [...new Set(blocks.map(({ label }) => label))].join(', ')
  const note = blocks.length > 1 ? `${blocks.length} blocks, joined: ${labels}` : labels
  const isDamaged = blocks.some(({ isChecksumValid }) => isChecksumValid === false)
  return { chunks: blocks.map(({ bytes }) => bytes), note: isDamaged ? `${note} · its checksum is wrong` : note }
}

/** Lays JSON out, unless parsing would change it, as it does a long number. */
function laidOut(text) {
  try {
    const value = JSON.parse(text)
    return JSON.stringify(value) === text ? JSON.stringify(value, null, 2) : text
  } catch {
    return text
  }
}

const SIGNED_PARTS = ['Header', 'Payload', 'Signature, not verified']
const ENCRYPTED_PARTS = ['Header', 'Encrypted key', 'Initialisation vector', 'Encrypted payload', 'Tag, not verified']

function readJwt(input) {
  const text = typeof input === 'string' ? input : new TextDecoder().decode(input)
  const pieces = [...text.matchAll(/(?<=^|\.)[^.]*/g)]
  const names = [SIGNED_PARTS, ENCRYPTED_PARTS].find(({ length }) => length === pieces.length)
  if (!names) throw new Error(`A JWT has 3 parts, or 5 if it is encrypted, and this has ${pieces.length}`)
  // Blanks in front make an error's position count in the whole token.
  const decoded = pieces.map(({ 0: piece, index }) => Base64.UrlSafeNoPad.decode(' '.repeat(index) + piece))
  const shown = (bytes) =>
    textWatcher()(bytes) ? laidOut(new TextDecoder().decode(bytes)) : Base64.UrlSafeNoPad.encode(bytes)
  return {
    chunks: [decoded.at(-2)],
    parts: decoded.map((bytes, at) => ({ name: names[at], text: shown(bytes) || '(empty)' })),
    note: 'the payload',
  }
}

const READERS = { 'Data URL': readDataUrl, PEM: readPem, JWT: readJwt }

export async function readFrame(frame, source) {
  if (sizeOf(source) > LONGEST_FRAMED) throw new Error(`${frame}: this page reads at most ${LONGEST_FRAMED >> 20} MiB`)
  return READERS[frame](typeof source === 'string' ? source : await bytesOf(source))
}
