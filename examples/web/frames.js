// Reads encoded text that comes in a frame. Each reader gives `chunks` of bytes, and what it knows of them.
import { Base64, decodeBech32, decodeDataUrl, decodePem, decodeSegwit } from '../../dist/basefeed.min.js'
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

const stringOf = (input) => (typeof input === 'string' ? input : new TextDecoder().decode(input))

/** A token whose signature was left out is read too. */
function readJwt(input) {
  const text = stringOf(input)
  const pieces = [...text.matchAll(/(?<=^|\.)[^.]*/g)]
  const names = pieces.length === ENCRYPTED_PARTS.length ? ENCRYPTED_PARTS : SIGNED_PARTS
  if (pieces.length > names.length) {
    throw new Error(`A JWT has 3 parts, or 5 if it is encrypted, and this has ${pieces.length}`)
  }
  // Blanks in front make an error's position count in the whole token.
  const decoded = pieces.map(({ 0: piece, index }) => Base64.UrlSafeNoPad.decode(' '.repeat(index) + piece))
  const shown = (bytes) =>
    textWatcher()(bytes) ? laidOut(new TextDecoder().decode(bytes)) : Base64.UrlSafeNoPad.encode(bytes)
  return {
    chunks: [decoded[names.length - 2]],
    parts: decoded.map((bytes, at) => ({ name: names[at], text: shown(bytes) || '(empty)' })),
    note: 'the payload',
  }
}

function readBech32(input) {
  const text = stringOf(input).trim()
  const [, network] = text.toLowerCase().match(/^(bc|tb|bcrt)1/) ?? []
  if (network) {
    const { version, program } = decodeSegwit(text, network)
    return { chunks: [program], note: `a Bitcoin address of version ${version}` }
  }
  const { prefix, bytes } = decodeBech32(text, { limit: Infinity })
  return { chunks: [bytes], note: `prefix ${prefix}` }
}

const READERS = { 'Data URL': readDataUrl, PEM: readPem, JWT: readJwt, bech32: readBech32 }

export async function readFrame(frame, source) {
  if (sizeOf(source) > LONGEST_FRAMED) throw new Error(`${frame}: this page reads at most ${LONGEST_FRAMED >> 20} MiB`)
  return READERS[frame](typeof source === 'string' ? source : await bytesOf(source))
}
