// Describes library errors to the user. Only `code` and `position` are used: messages and hints are written for
// programmers, and their wording is not stable.
import { formatCount } from './preview.js'
import { readText } from './source.js'

/** The number of characters shown on each side of an error. */
const CONTEXT_LENGTH = 20

const SYMBOLS = { '\n': '↵', '\r': '↵', '\t': '⇥' }

/** Replaces invisible characters, including those that change the text direction. */
const makeVisible = (text) => text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => SYMBOLS[character] ?? '�')

function describeLocation(source, position) {
  if (typeof source !== 'string') return `Byte ${position.toLocaleString('en')}`
  const lines = source.slice(0, position).split('\n')
  return `Line ${lines.length}, column ${lines.at(-1).length + 1}`
}

/** Returns the input around `position`. `character` is the one at that position, or '' at the end of the input. */
async function createExcerpt(source, position) {
  const start = Math.max(0, position - CONTEXT_LENGTH)
  const [character = '', ...rest] = await readText(source, position, position + 4 * CONTEXT_LENGTH)
  return {
    position,
    character,
    location: describeLocation(source, position),
    before: (start > 0 ? '…' : '') + makeVisible(await readText(source, start, position)),
    marked: makeVisible(character),
    after: makeVisible(rest.slice(0, CONTEXT_LENGTH).join('')) + (rest.length > CONTEXT_LENGTH ? '…' : ''),
  }
}

/** Non-ASCII characters get their code point, because many are invisible or look like ASCII ones. */
function describeCharacter(character) {
  if (character === '') return 'end of input'
  if (/[ \t\r\n]/.test(character)) return 'whitespace'
  if (/[!-~]/.test(character)) return `character “${character}”`
  const codePoint = `U+${character.codePointAt(0).toString(16).toUpperCase().padStart(4, '0')}`
  return /[\p{C}\p{Z}]/u.test(character) ? `invisible character ${codePoint}` : `character ${character} (${codePoint})`
}

const CHARACTER_HINTS = {
  '%': 'The text may be URL-encoded.',
  '&': 'The text may contain HTML or XML escapes.',
  '\\': 'The text may contain JSON escapes.',
}

const DAMAGE_HINT = 'A character may be missing, extra or wrong.'

/** Returns the cause of a decoding error and, optionally, a hint. */
function explainDecodingError(code, { character, after }) {
  if (code === 'INVALID_CHARACTER') return [`unexpected ${describeCharacter(character)}`, CHARACTER_HINTS[character]]
  if (code === 'INVALID_CHECK') return ['the checksum does not match', DAMAGE_HINT]
  if (code === 'INVALID_LENGTH') return ['the text is incomplete or has the wrong length']
  if (code === 'INVALID_VALUE') return ['a value is out of range', DAMAGE_HINT]
  if (code === 'TRAILING_BITS' && !after.startsWith('=')) return ['the text does not end correctly', DAMAGE_HINT]
  const hasMoreData = code === 'INVALID_PADDING' && /[^=]/.test(character)
  const hint = hasMoreData
    ? 'More data follows it: either the text is damaged or several values were joined.'
    : DAMAGE_HINT
  return ['the padding (=) does not fit', hint]
}

function explainLengthLimit({ config }) {
  if (config.byteLength) return `the data must be exactly ${formatCount(config.byteLength, 'byte')} long`
  if (config.maxBytes) return `this format is limited to ${formatCount(config.maxBytes, 'byte')} of data`
  return config.allowPartialGroup === false ? 'the data must be a multiple of 4 bytes long' : 'the input is too large'
}

/** Returns a `message` that starts with `title`, and the `hint` and `excerpt` if the error has them. */
export async function describeError(title, { code, position }, { source, codec, isEncoding }) {
  if (code === 'SIZE' || (isEncoding && code === 'INVALID_LENGTH')) {
    return { message: `${title}: ${explainLengthLimit(codec)}` }
  }
  if (position === undefined) return { message: 'The browser could not read or convert the input' }
  const excerpt = await createExcerpt(source, position)
  const [cause, hint] = explainDecodingError(code, excerpt)
  return { message: `${title}: ${cause}`, hint, excerpt }
}

export const describeBrokenImage = ({ name }) => ({
  message: `The ${name} appears to be broken`,
  hint: 'Its data is incomplete or damaged. Check that all of the text was copied.',
})
