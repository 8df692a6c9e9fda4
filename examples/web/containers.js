// Decodes containers: data URLs, PEM, JWTs and bech32. Each reader returns `chunks` of bytes and details to display.
import {
  Base64,
  decodeBech32,
  decodeDataUrl,
  decodePem,
  decodeSegwit,
  EncodingSizeException,
} from '../../dist/basefeed.min.js'
import { createTextValidator } from './file-types.js'
import { readBytes, sizeOf } from './source.js'

/** Containers are decoded synchronously, which blocks the page. */
const MAX_CONTAINER_SIZE = 64 << 20

/** Media types that a file signature cannot identify. */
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

/** By default `decodePem` accepts any padding, which would hide a missing character. */
function findPemPaddingError(text) {
  try {
    decodePem(text, { strict: true })
  } catch (error) {
    if (error.code === 'INVALID_PADDING') return error
  }
}

function readPem(text) {
  const blocks = decodePem(text)
  const labels = [...new Set(blocks.map(({ label }) => label))].join(', ')
  const note = blocks.length > 1 ? `${blocks.length} blocks, joined: ${labels}` : labels
  const isDamaged = blocks.some(({ isChecksumValid }) => isChecksumValid === false)
  return {
    chunks: blocks.map(({ bytes }) => bytes),
    note: isDamaged ? `${note} · invalid checksum` : note,
    warning: findPemPaddingError(text),
  }
}

/** Indents JSON, unless parsing would change it (by rounding a large number, for example). */
function formatJson(text) {
  try {
    const value = JSON.parse(text)
    return JSON.stringify(value) === text ? JSON.stringify(value, null, 2) : text
  } catch {
    return text
  }
}

const SIGNED_PARTS = ['Header', 'Payload', 'Signature, not verified']
const ENCRYPTED_PARTS = ['Header', 'Encrypted key', 'Initialization vector', 'Encrypted payload', 'Tag, not verified']

const toText = (input) => (typeof input === 'string' ? input : new TextDecoder().decode(input))

function decodeJwtPart(name, text, offset) {
  try {
    // The leading spaces make error positions relative to the whole token.
    const bytes = Base64.UrlSafeNoPad.decode(' '.repeat(offset) + text)
    const isText = createTextValidator()(bytes)
    return { name, bytes, text: (isText ? formatJson(new TextDecoder().decode(bytes)) : text.trim()) || '(empty)' }
  } catch (error) {
    return { name, error, text: '(cannot be decoded)' }
  }
}

/** Decodes each part separately, so that a damaged or missing part does not hide the others. */
function readJwt(input) {
  const text = toText(input)
  const pieces = [...text.matchAll(/(?<=^|\.)[^.]*/g)]
  const names = pieces.length === ENCRYPTED_PARTS.length ? ENCRYPTED_PARTS : SIGNED_PARTS
  const parts = pieces.slice(0, names.length).map(({ 0: piece, index }, partIndex) => {
    // The last part runs to the end, so that an extra dot is reported as an invalid character.
    return decodeJwtPart(names[partIndex], partIndex === names.length - 1 ? text.slice(index) : piece, index)
  })
  const payload = parts[names.length - 2]
  if (payload?.error) throw Object.assign(payload.error, { jwtParts: parts })
  return {
    chunks: [payload?.bytes ?? new Uint8Array()],
    parts,
    note: 'payload',
    warning: parts.find(({ error }) => error)?.error,
  }
}

function readBech32(input) {
  const text = toText(input).trim()
  const [, network] = text.toLowerCase().match(/^(bc|tb|bcrt)1/) ?? []
  if (network) {
    const { version, program } = decodeSegwit(text, network)
    return { chunks: [program], note: `Bitcoin address, witness version ${version}` }
  }
  const { prefix, bytes } = decodeBech32(text, { limit: Infinity })
  return { chunks: [bytes], note: `prefix ${prefix}` }
}

const READERS = { 'Data URL': readDataUrl, PEM: readPem, JWT: readJwt, bech32: readBech32 }

export async function readContainer(container, source) {
  if (sizeOf(source) > MAX_CONTAINER_SIZE) throw new EncodingSizeException(`${container}: input is too large`)
  return READERS[container](typeof source === 'string' ? source : await readBytes(source))
}
