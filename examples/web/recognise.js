// Guesses what a text is:
//   1. A frame names it: a data URL, a PEM block, a JWT, a bech32 address.
//   2. Otherwise each format scores for how much sense its result makes, and for the text having its look.
//      The look alone is enough, so keys are decoded, and damaged text shows its error.
//   3. If none scores, it is plain text, to be encoded.
import { Base32, Base58Check, Base64, canDecode, decodeBech32 } from '../../dist/basefeed.min.js'
import { fileTypeOf, textWatcher } from './file-types.js'
import { DEFAULT_FORMAT, lenientCodec } from './formats.js'

function isBech32(text) {
  try {
    return Boolean(decodeBech32(text, { words: true, limit: Infinity }))
  } catch {
    return false
  }
}

const FRAMES = {
  'Data URL': (text) => /^data:([\w.+-]+\/|[;,])/i.test(text),
  PEM: (text) => /-{4} ?BEGIN /.test(text),
  // `{` and a quote or a blank always start with these letters.
  JWT: (text) => /^e[wy][A-Jko0][\w\r\n-]{12,}\.(e[wy]|[^.]*\.)/.test(text),
  bech32: isBech32,
}

/** The part of the visible characters of `text` that `pieces` hold. */
const shareOf = (pieces, text) => pieces.join('').length / text.replace(/\s/g, '').length

/** A number, or something that can be spoken: `kiwi`, `KIWI`, `kiwiFruit42`. */
const isWord = (piece) =>
  /^([A-Z]+|[A-Z]?[a-z]*([A-Z][a-z]+)*)\d*$/.test(piece) && !/[^aeiouy\d]{6}|^[^aeiouy\d]+$/i.test(piece)

const isWords = (text) => shareOf((text.match(/[a-z\d]+/gi) ?? []).filter(isWord), text) > 2 / 3

/** It starts with a long run of characters, and has hardly any words or punctuation. */
const isScrambled = (text) =>
  /^[\w+/-]\S{15}/.test(text) && shareOf(text.match(/[\w+/=%-]+/g), text) > 0.95 && !isWords(text)

const isPadded = (text, codec) =>
  text.endsWith('=') && canDecode(text, codec.with({ checkPadding: true, checkTrailingBits: true }))

/** The look of each format. The fewer digits one has, the less likely it fits by chance, so it wins a tie. */
const LOOKS = {
  Base2: (text) => /^[01]{8}\s*[01][01\s]{7,}$/.test(text),
  Hex: (text) =>
    /^(0x|\\x)[\da-f][\da-fx\\\s,]*$/i.test(text) ||
    (/^[\da-f]{2}[\da-f\s:,-]{6,}$/i.test(text) && /[a-f]|^(\d\d[ :]){3}/i.test(text)),
  'Base32.Default': (text) =>
    /^([A-Z2-7\s-]+|[a-z2-7\s-]+)=*$/.test(text) &&
    (isScrambled(text) || isPadded(text, Base32.Default) || /^(?=.*\d)(\w{4}[ -]){3,}\w{1,4}$/.test(text)),
  Ulid: (text) => /^[0-7][\dA-HJKMNP-TV-Z]{25}$/.test(text),
  Base58Check: (text) => text.length > 8 && canDecode(text, Base58Check),
  'Base58.Default': (text) => /^[^\W_0OIl]{40,128}$/.test(text) && isScrambled(text),
  'Base64.Default': (text) => isScrambled(text) || isPadded(text, Base64.Default),
}

/** These would read almost any text, so they are tried only where it has their marks. */
const MARKS = {
  'Base85.Adobe': (text) => text.startsWith('<~'),
  // An escaped character of UTF-8, an escaped `=` or blank, or a long line of words that is broken softly.
  QuotedPrintable: (text) => /=[C-F][\dA-F]=[89AB][\dA-F]|=3D|=20\r?\n|^(?=.*\S \S).{70,75}=$/m.test(text),
  Base45: (text) => /^[\dA-Z $%*+./:-]{10,}$/.test(text) && /[$%*+]/.test(text) && /[A-Z]\d|\d[A-Z]/.test(text),
}

function base64Of(text) {
  if (!/[-_]/.test(text)) return 'Base64.Default'
  return text.endsWith('=') ? 'Base64.UrlSafe' : 'Base64.UrlSafeNoPad'
}

/** The bytes, or none if it is not in this format. A feed can stop anywhere, as the start of a long text does. */
function decoded(text, format, isWhole) {
  const bytes = []
  try {
    const feed = lenientCodec(format, text).newDecoderFeed((byte) => bytes.push(byte))
    for (const character of text) feed.consume(character)
    if (isWhole) feed.doFinal()
    return Uint8Array.from(bytes)
  } catch {
    return new Uint8Array()
  }
}

const LOOK_SCORE = 0.5
/** Where two results make the same sense, Base64 is the more common. */
const RARITY = 0.9

/** From 0 for noise to 1 for letters or a known kind of file. Any other text scores a little. */
function senseOf(bytes, text) {
  if (fileTypeOf(bytes)) return 1
  if (bytes.length < 3 || !textWatcher()(bytes)) return 0
  const result = new TextDecoder().decode(bytes)
  // A short word often decodes to printable characters by chance, so it has to give a word.
  if (bytes.length <= 8 && isWords(text) && !isWords(result)) return 0
  return Math.max(0.1, result.replace(/[^a-z\d\s]/gi, '').length / bytes.length)
}

/** The ways to read a text, best first: each a `mode` and a `format`, and maybe a `frame` around that. */
export function recognise(pasted, isWhole = true) {
  const text = pasted.trim()
  const plain = { mode: 'encode', format: DEFAULT_FORMAT }
  const frame = Object.keys(FRAMES).find((name) => FRAMES[name](text))
  if (frame) return [{ mode: 'decode', format: DEFAULT_FORMAT, frame }, plain]

  const marked = Object.entries(MARKS).filter(
    ([format, hasMarks]) => hasMarks(text) && decoded(text, format, isWhole).length > 0,
  )
  const tries = [...marked, ...Object.entries(LOOKS)].map(([format, hasLook]) => {
    const bytes = decoded(text, format, isWhole)
    const score = senseOf(bytes, text) * (format === DEFAULT_FORMAT ? 1 : RARITY) + (hasLook(text) ? LOOK_SCORE : 0)
    return { format, score, decodes: bytes.length > 0 }
  })
  const highest = Math.max(...tries.map(({ score }) => score))
  const best = tries.find(({ score }) => score > 0 && score === highest)
  const others = tries.filter((other) => other !== best && other.decodes).reverse()
  const decoding = ({ format }) => ({ mode: 'decode', format: format === 'Base64.Default' ? base64Of(text) : format })
  return best ? [decoding(best), ...others.map(decoding), plain] : [plain, ...others.map(decoding)]
}
