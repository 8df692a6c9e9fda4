// Base58 and bech32 compared with their peers. This file runs in browsers too.
import * as exodus58 from '@exodus/bytes/base58.js'
import * as exodus32 from '@exodus/bytes/bech32.js'
import * as scure from '@scure/base'
import bs58 from 'bs58'
import { compare, isSame, seededBytes } from './measure.js'

export const NUMBER_SIZES = [32, 1 << 10, 16 << 10]

function rowsOf(work, peer, ours, theirs, sizes) {
  return ['encode', 'decode'].map((direction) => ({
    work: `${work} ${direction}`,
    peer,
    sizes,
    prepare(size) {
      const data = seededBytes(size)
      const input = direction === 'encode' ? data : ours.encode(data)
      const [our, their] = [ours[direction], theirs[direction]]
      return { ours: () => our(input), theirs: () => their(input), isCorrect: isSame(our(input), their(input)) }
    },
  }))
}

export function numberRows({ Base58, decodeBech32, encodeBech32 }) {
  const ours = Base58.Default
  return [
    ...rowsOf('Base58', '@exodus/bytes', ours, { encode: exodus58.toBase58, decode: exodus58.fromBase58 }),
    // It refuses more than 2 KiB.
    ...rowsOf('Base58', '@scure/base', ours, scure.base58, NUMBER_SIZES.slice(0, 2)),
    ...rowsOf('Base58', 'bs58', ours, bs58),
    ...rowsOf(
      'bech32',
      '@exodus/bytes',
      { encode: (data) => encodeBech32('npub', data), decode: (text) => decodeBech32(text).bytes },
      { encode: (data) => exodus32.toBech32('npub', data), decode: (text) => exodus32.fromBech32(text).bytes },
      [32],
    ),
  ]
}

/** How many times as long 1 MB takes as 100 KB, and the milliseconds for 1 MB, each way. */
export function growth({ Base58 }) {
  const { encode, decode } = Base58.Default.with({ maxBytes: 1e6 })
  const data = [1e6, 1e5].map(seededBytes)
  const texts = data.map(encode)
  if (!isSame(decode(texts[0]), data[0])) throw new Error('The data did not come back')
  return [
    [encode, data],
    [decode, texts],
  ].map(([convert, [large, small]]) => {
    const { ratio, ms } = compare(
      () => convert(large),
      () => convert(small),
    )
    return { times: 1 / ratio, ms }
  })
}
