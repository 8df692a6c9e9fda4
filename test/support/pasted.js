// Portable: seeded texts as people paste them, sound and damaged.
import { seededBytes } from './common.js'

/** Makes seeded choices. */
export function diceOf(seed) {
  let state = seed
  const below = (count) => {
    state = (state + 0x9e3779b9) | 0
    const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad)
    return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 8) % count
  }
  const pick = (choices) => choices[below(choices.length)]
  const several = (most, make) => Array.from({ length: below(most + 1) }, make)
  return { below, pick, several, soup: (most, splinters) => several(most, () => pick(splinters)).join('') }
}

export const block = (label, body, end = label) => `-----BEGIN ${label}-----\n${body}\n-----END ${end}-----\n`

/** What programs put in front of the line with this index. */
export const PREFIXES = {
  'added lines': () => '+',
  'removed lines': () => '-',
  comments: () => '// ',
  quotes: () => '> ',
  'a frame': () => '\u2502 ',
  'cat -n': (index) => `${String(index + 95).padStart(6)}\t`,
  'grep -r': (index) => `ca/root.pem:${index + 1}:`,
  'log times': (index) => `2026-01-05T10:00:${9 + index}Z `,
  'a log level': () => 'INFO: ',
}

export const withPrefix = (text, prefixOf) =>
  text
    .trimEnd()
    .split('\n')
    .map((line, index) => `${prefixOf(index)}${line}\n`)
    .join('')

/** The text as strings hold it: alone, in JSON after other text, and after an earlier block on the same line. */
export const withEscapedLineBreaks = (text) => [
  text.replace(/\n/g, '\\n'),
  JSON.stringify({ log: 'kiwi '.repeat(4000), diff: text.replace(/\n/g, '\r\n') }).replace(/\//g, '\\/'),
  JSON.stringify(`${block('B', 'a2l3')}@@ -1 +1 @@\n${text}`),
]

const base64Of = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))

/** OpenPGP's check line, worked out bit by bit. */
export function checkLineOf(bytes) {
  let crc = 0xb704ce
  for (const byte of bytes) {
    crc ^= byte << 16
    for (let bit = 0; bit < 8; bit++) {
      crc <<= 1
      if (crc & 0x1000000) crc ^= 0x1864cfb
    }
  }
  return `=${base64Of([crc >> 16, (crc >> 8) & 0xff, crc & 0xff])}`
}

const LABELS = { pem: 'RSA PRIVATE KEY', pgp: 'PGP MESSAGE', ssh2: 'SSH2 PUBLIC KEY' }
const HEADERS = [
  ['Comment', 'a: b/c'],
  ['DEK-Info', 'AES-128-CBC,00FF'],
  ['x-long', 'kiwi '.repeat(700).trim()],
]

function soundBlock({ below, pick, several }) {
  const style = pick(Object.keys(LABELS))
  const label = LABELS[style]
  const bytes = seededBytes(pick([below(5), below(200), below(6000)]), below(1000))
  const headers = several(2, () => pick(HEADERS))
  const boundary = (word) => (style === 'ssh2' ? `---- ${word} ${label} ----` : `-----${word} ${label}-----`)
  const lines = [boundary('BEGIN'), ...headers.map((header) => header.join(': '))]
  if (style === 'pgp' || (style === 'pem' && headers.length > 0)) lines.push('')
  lines.push(...(base64Of(bytes).match(pick([/.{1,64}/g, /.{1,5}/g, /.+/g])) ?? []))
  const expected = { label, bytes, ...(headers.length > 0 && { headers }) }
  if (style === 'pgp' && below(3) > 0) {
    expected.isChecksumValid = below(2) === 0
    lines.push(checkLineOf(expected.isChecksumValid ? bytes : [...bytes, 1]))
  }
  lines.push(boundary('END'))
  const lineEnd = pick(['\n', '\r\n', '\r', '\\n', '\\r\\n'])
  const text = lines.join(lineEnd + pick(['', '', '  ']))
  return { expected, text: `${lineEnd.startsWith('\\') ? `"${text.replace(/\//g, '\\/')}"` : text}\n` }
}

const PROSE = [
  'Subject: kiwi\n',
  '\n',
  '--- BEGIN LOG ---\n',
  ' # -----BEGIN OLD----- aw== -----END OLD-----\n',
  `${'-'.repeat(3000)}\n`,
  'Note: more\n'.repeat(900),
]

/** A file of blocks and prose, and what `decodePem` has to make of it. */
export function soundArmor(dice) {
  const blocks = [soundBlock(dice), ...dice.several(2, () => soundBlock(dice))]
  return {
    text: blocks.map(({ text }) => dice.soup(3, PROSE) + text).join('') + dice.soup(2, PROSE),
    expected: blocks.map(({ expected }) => expected),
  }
}

const ARMOR_SPLINTERS = [
  ...'\n\r \t\v-#:=n*%\\\xa0',
  ...['\\n', '\\/', '\\\\n', '\n\n', '==', '=QBSq', 'a2l3', 'A: b', '%0A', '====', '\nbegin-base64 644 k\n'],
  ...['-----BEGIN A-----', '-----END A-----', '\n----BEGIN A----\n', '\n-----BEGIN PGP SIGNED MESSAGE-----\n\n'],
]

/** The text with a few splinters put in or characters cut out, mostly where a line starts or ends. */
export function damaged({ below, pick }, text, splinters = ARMOR_SPLINTERS) {
  let result = text
  for (let count = 1 + below(2); count > 0; count--) {
    const anywhere = below(result.length + 1)
    const at = Math.max(0, result.indexOf(pick(['', '\n', '-----', '=']), anywhere) + below(3) - 1)
    result = result.slice(0, at) + pick([pick(splinters), '']) + result.slice(at + pick([0, 0, 1, 7]))
  }
  return result
}

const BASE64_SPLINTERS = ['a2l3', 'aQ', 'w', '/+', '=', '==', ' ', '\n', '\t', '\f', '\r']
const FOREIGN_SPLINTERS = ['-', '_', '\v', '\0', '\xa0', '\ufeff', '\u0141', '*']

export function nearBase64(dice) {
  const text = base64Of(seededBytes(dice.pick([0, 3, 6, 300]), dice.below(1000))) + dice.soup(4, BASE64_SPLINTERS)
  return dice.below(2) ? text : damaged(dice, text, [...BASE64_SPLINTERS, ...FOREIGN_SPLINTERS])
}

const TYPES = ['', 'text/plain', 'IMAGE/svg+xml', ' a/b ', 'a', 'é/b']
const TYPE_SPLINTERS = [';', '; ', ';x=y', ';X=', ';charset=UTF-8', ';q="a b"', '=', '"', 'z', ' ', '\n', '%41', 'é']
const BODY_SPLINTERS = [...'%%# ,+\0\x7fé\ud800\udc00', '%3D', '%2f', '%20', '%F', 'F', '%0A', '💩', 'kiwi']

/** Some with the Base64 mark, and a few with no comma. */
function urlWith(dice, opening, splinters) {
  const { pick, soup, below } = dice
  const mark = pick(['', ';base64', '; BASE64 '])
  const plain = mark ? nearBase64(dice) : soup(8, splinters)
  const body = below(2) ? plain : plain.replace(/[=+/w]/g, (char) => `%${char.charCodeAt(0).toString(16)}`)
  return opening + mark + (below(20) ? ',' : '') + (below(3) ? body : damaged(dice, body, splinters))
}

export function nearDataUrl(dice) {
  const opening = dice.pick(['data:', ' DATA:', '\x01da\nta:']) + dice.pick(TYPES) + dice.soup(4, TYPE_SPLINTERS)
  return urlWith(dice, opening, [...BODY_SPLINTERS, '\n', '\t'])
}

/**
 * Only where browsers keep to the standard. They have their own ways with odd parameters, Chromium keeps a tab or a line
 * end in a body that is not Base64, and Firefox refuses a scheme with controls and drops a space before `#`.
 */
export function commonDataUrl(dice) {
  const opening = dice.pick(['data:', ' DATA:']) + dice.pick(TYPES) + dice.pick(['', ';x=y', ';x=y; charset=UTF-8'])
  const url = urlWith(dice, opening, BODY_SPLINTERS)
  return /base64 ?,/i.test(url) ? url : url.replace(/[\t\r\n]/g, '').replace(/ +#/, '#')
}
