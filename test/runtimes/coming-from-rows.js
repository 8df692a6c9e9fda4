// The tables of docs/coming-from.md, and the inputs on which both sides of each row are run.
import { readFileSync } from 'node:fs'
import * as basefeed from '../../dist/index.node.js'
import { seededBytes } from '../support/common.js'

const { Base16, Base32, Base58, Base58Check, Base64, encodeBech32, Hex } = basefeed

/** Maps each heading to its pairs of expressions: the other library's and ours. */
export const TABLES = Object.fromEntries(
  readFileSync('docs/coming-from.md', 'utf8')
    .split(/^## /m)
    .map((section) => [section.split('\n')[0], section.match(/^\|.*/gm)?.slice(2).flatMap(pairsIn)])
    .filter(([, pairs]) => pairs),
)

function pairsIn(row) {
  const [theirs, ours] = row.split(' | ').map((cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, code]) => code))
  if (theirs.length === 0 || theirs.length !== ours.length)
    throw new Error(`The two cells must have the same number of code spans in ${row}`)
  return theirs.map((code, i) => [code, ours[i]])
}

export const evaluate = (code, scope = basefeed) =>
  new Function(...Object.keys(scope), `return ${code}`)(...Object.values(scope))

export const STRINGS = ['', 'k', 'ki', 'ok?', 'ok?>', '~~~???', 'café 🥝']

export const DATA = [
  ...STRINGS.map((string) => new TextEncoder().encode(string)),
  ...[1, 2, 3, 4, 5, 20, 32, 70].map((size) => Uint8Array.from(seededBytes(size))),
  Uint8Array.of(0, 0, 255),
]

const MUTATIONS = [
  (text) => text,
  (text) => text.toLowerCase(),
  (text) => text.toUpperCase(),
  (text) => text.replaceAll('=', ''),
  (text) => text.replaceAll('=', '.'),
  (text) => text.replace(/=$/, ''),
  (text) => text.replace(/.(?==*$)/, '7'),
  (text) => text.replace(/^../, '$& '),
  (text) => text.replace(/..(?=.)/g, '$&:'),
  (text) => text.replace('0', 'O').replace('1', 'l'),
  (text) => `${text}\n`,
  (text) => `${text}=`,
  (text) => `*${text}`,
]

const CODECS = [Base16, Base58Check, Base64.Default, Base64.UrlSafe, ...Object.values(Base32), ...Object.values(Base58)]

/** Texts in each format, both as encoded and with common alterations. */
export const ALL_TEXTS = [
  ...new Set(
    [
      ...CODECS.map(({ encode }) => encode),
      ...['bech32', 'bech32m'].map((variant) => (bytes) => encodeBech32('a', bytes, { variant, limit: Infinity })),
    ]
      .flatMap((encode) => DATA.map(encode))
      .flatMap((text) => MUTATIONS.map((mutate) => mutate(text))),
  ),
]

/** Returns the result of a call in a form that does not depend on the class of an array, or `null` if it throws. */
export function outcomeOf(call) {
  try {
    const result = call()
    return typeof result === 'object' ? Hex.encode(Uint8Array.from(result)) : result
  } catch {
    return null
  }
}
