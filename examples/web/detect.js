// Guesses what a text is:
//   1. A container names it: a data URL, a PEM block, a JWT, a bech32 address.
//   2. Otherwise each format scores for how much sense its result makes, and for the text having its look.
//      The look alone is enough, so keys are decoded, and damaged text shows its error.
//   3. If none scores, it is plain text, to be encoded.
import { Base32, Base58Check, Base64, canDecode, decodeBech32 } from '../../dist/basefeed.min.js'
import { createTextValidator, detectFileType } from './file-types.js'
import { DEFAULT_FORMAT, lenientCodec } from './formats.js'

function isBech32(text) {
  try {
    return Boolean(decodeBech32(text, { words: true, limit: Infinity }))
  } catch {
    return false
  }
}

const CONTAINERS = {
  'Data URL': (text) => /^data:([\w.+-]+\/|[;,])/i.test(text),
  PEM: (text) => /-{4} ?BEGIN /.test(text),
  // The Base64 of `{` followed by a quote or whitespace always starts with these letters.
  JWT: (text) => /^e[wy][A-Jko0][\w\r\n-]{12,}\.(e[wy]|[^.]*\.)/.test(text),
  bech32: isBech32,
}

/** The fraction of the non-whitespace characters of `text` that are in `pieces`. */
const fractionOf = (pieces, text) => pieces.join('').length / text.replace(/\s/g, '').length

/** Matches a number or a pronounceable word: `kiwi`, `KIWI`, `kiwiFruit42`. */
const isWord = (piece) =>
  /^([A-Z]+|[A-Z]?[a-z]*([A-Z][a-z]+)*)\d*$/.test(piece) && !/[^aeiouy\d]{6}|^[^aeiouy\d]+$/i.test(piece)

const isWords = (text) => fractionOf((text.match(/[a-z\d]+/gi) ?? []).filter(isWord), text) > 2 / 3

/** Matches text that starts with a long unbroken run and has almost no words or punctuation. */
const looksRandom = (text) =>
  /^[\w+/-]\S{15}/.test(text) && fractionOf(text.match(/[\w+/=%-]+/g), text) > 0.95 && !isWords(text)

const isPadded = (text, codec) =>
  text.endsWith('=') && canDecode(text, codec.with({ checkPadding: true, checkTrailingBits: true }))

/** What each format typically looks like. Smaller alphabets rarely match by chance, so they come first and win ties. */
const SHAPES = {
  Base2: (text) => /^[01]{8}\s*[01][01\s]{7,}$/.test(text),
  Hex: (text) =>
    /^(0x|\\x)[\da-f][\da-fx\\\s,]*$/i.test(text) ||
    (/^[\da-f]{2}[\da-f\s:,-]{6,}$/i.test(text) && /[a-f]|^(\d\d[ :]){3}/i.test(text)),
  'Base32.Default': (text) =>
    /^([A-Z2-7\s-]+|[a-z2-7\s-]+)=*$/.test(text) &&
    (looksRandom(text) || isPadded(text, Base32.Default) || /^(?=.*\d)(\w{4}[ -]){3,}\w{1,4}$/.test(text)),
  Ulid: (text) => /^[0-7][\dA-HJKMNP-TV-Z]{25}$/.test(text),
  Base58Check: (text) => text.length > 8 && canDecode(text, Base58Check),
  'Base58.Default': (text) => /^[^\W_0OIl]{40,128}$/.test(text) && looksRandom(text),
  'Base64.Default': (text) => looksRandom(text) || isPadded(text, Base64.Default),
}

/** These formats accept almost any text, so they are tried only if it has their markers. */
const MARKERS = {
  'Base85.Adobe': (text) => text.startsWith('<~'),
  // An escaped UTF-8 character, `=` or space, or a soft line break after a long line of words.
  QuotedPrintable: (text) => /=[C-F][\dA-F]=[89AB][\dA-F]|=3D|=20\r?\n|^(?=.*\S \S).{70,75}=$/m.test(text),
  Base45: (text) => /^[\dA-Z $%*+./:-]{10,}$/.test(text) && /[$%*+]/.test(text) && /[A-Z]\d|\d[A-Z]/.test(text),
}

function base64Variant(text) {
  if (!/[-_]/.test(text)) return 'Base64.Default'
  return text.endsWith('=') ? 'Base64.UrlSafe' : 'Base64.UrlSafeNoPad'
}

/** The bytes, or none if it is not in this format. A feed can stop anywhere, as the start of a long text does. */
function decoded(text, format, isComplete) {
  const bytes = []
  try {
    const feed = lenientCodec(format, text).newDecoderFeed((byte) => bytes.push(byte))
    for (const character of text) feed.consume(character)
    if (isComplete) feed.doFinal()
    return Uint8Array.from(bytes)
  } catch {
    return new Uint8Array()
  }
}

const SHAPE_SCORE = 0.5
/** Base64 is the most common format, so it wins when two results are equally readable. */
const NON_BASE64_WEIGHT = 0.9

/** Scores decoded data from 0 (binary) to 1 (plain words or a known file type). Any printable text scores above 0. */
function contentScore(bytes, text) {
  if (detectFileType(bytes)) return 1
  if (bytes.length < 3 || !createTextValidator()(bytes)) return 0
  const result = new TextDecoder().decode(bytes)
  // A short word often decodes to printable characters by chance, so the result must be a word too.
  if (bytes.length <= 8 && isWords(text) && !isWords(result)) return 0
  return Math.max(0.1, result.replace(/[^a-z\d\s]/gi, '').length / bytes.length)
}

/** The ways to read a text, best first: each a `mode` and a `format`, and maybe a `container` around that. */
export function detect(pasted, isComplete = true) {
  const text = pasted.trim()
  const plain = { mode: 'encode', format: DEFAULT_FORMAT }
  const container = Object.keys(CONTAINERS).find((name) => CONTAINERS[name](text))
  if (container) return [{ mode: 'decode', format: DEFAULT_FORMAT, container }, plain]

  const marked = Object.entries(MARKERS).filter(
    ([format, hasMarks]) => hasMarks(text) && decoded(text, format, isComplete).length > 0,
  )
  const tries = [...marked, ...Object.entries(SHAPES)].map(([format, hasLook]) => {
    const bytes = decoded(text, format, isComplete)
    const score =
      contentScore(bytes, text) * (format === DEFAULT_FORMAT ? 1 : NON_BASE64_WEIGHT) +
      (hasLook(text) ? SHAPE_SCORE : 0)
    return { format, score, decodes: bytes.length > 0 }
  })
  const highest = Math.max(...tries.map(({ score }) => score))
  const best = tries.find(({ score }) => score > 0 && score === highest)
  const others = tries.filter((other) => other !== best && other.decodes).reverse()
  const decoding = ({ format }) => ({
    mode: 'decode',
    format: format === 'Base64.Default' ? base64Variant(text) : format,
  })
  return best ? [decoding(best), ...others.map(decoding), plain] : [plain, ...others.map(decoding)]
}
