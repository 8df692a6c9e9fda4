// What is compared with what. This file runs in browsers too.
import * as alttiri from '@alttiri/base85'
import * as exodus32 from '@exodus/bytes/base32.js'
import * as exodus64 from '@exodus/bytes/base64.js'
import * as exodus16 from '@exodus/bytes/hex.js'
import { Base91 as Hpcc } from '@hpcc-js/wasm-base91'
import * as scure from '@scure/base'
import base64js from 'base64-js'
import * as rfc4648 from 'rfc4648'
import { compare, isSame, median, ratioName, seededBytes, sizeName, tableHead, tableRow } from './measure.js'

const [SMALL, MEDIUM, LARGE] = [32, 16 << 10, 1 << 20]
export const SIZES = [SMALL, MEDIUM, LARGE]

export function namedCodecs(lib) {
  const families = [lib.Base32, lib.Base64, lib.Base85, lib.Base91].flatMap(Object.values)
  return [lib.Base2, lib.Base8, lib.Base10, lib.Base16, lib.Base46, ...families, lib.NotBase64Url, lib.UTF8]
}

/** Uses every codec in every way first, so that no call site is measured while it has seen only one. */
export function useEveryCodec(lib) {
  for (const size of [4, 36, 100, 5000]) {
    const data = seededBytes(size).map((byte) => byte >> 1)
    for (const named of namedCodecs(lib)) {
      for (const codec of [named, named.strict()]) {
        for (let i = 0; i < 50; i++) {
          const input = codec.name.endsWith('Z85') ? data : data.subarray(i % 3)
          const text = lib.encodeToString(input, codec)
          lib.decodeToByteArray(text, codec)
          lib.decodeBuffered(text, codec, () => {})
          if (named !== lib.UTF8) lib.decodeToByteArray(lib.encodeToByteArray(input, codec), codec)
        }
      }
    }
  }
}

function ownFeed(codec) {
  return {
    name: 'its own feed',
    sizes: [LARGE],
    encode(data) {
      const codes = new Uint16Array(codec.config.encodeOutMaxSize(data.length))
      let count = 0
      const feed = codec.newEncoderFeed((char) => (codes[count++] = char.charCodeAt(0)))
      for (let i = 0; i < data.length; i++) feed.consume(data[i])
      feed.doFinal()
      return codes.subarray(0, count)
    },
    asOurs: (result) => (result instanceof Uint16Array ? new TextDecoder('utf-16le').decode(result) : result),
    decode(text) {
      const bytes = new Uint8Array(codec.config.decodeOutMaxSizeOrFail(text))
      let count = 0
      const feed = codec.newDecoderFeed((byte) => (bytes[count++] = byte))
      for (let i = 0; i < text.length; i++) feed.consume(text[i])
      feed.doFinal()
      return bytes.subarray(0, count)
    },
  }
}

const upperCase = (result) => (typeof result === 'string' ? result.toUpperCase() : result)

function bufferPeer(encoding, more) {
  return {
    name: 'Buffer (unchecked)',
    encode: (data) => Buffer.from(data.buffer, data.byteOffset, data.length).toString(encoding),
    decode: (text) => Buffer.from(text, encoding),
    ...more,
  }
}

/** Each row is `[codec, peer, floors]`, where the floors are `{ encode, decode }`, each one number for a size. */
export async function peerRows(lib) {
  const { Base16, Base32, Base64, Base85, Base91 } = lib
  const hpcc = await Hpcc.load()
  const exodus = (encode, decode, asOurs) => ({ name: '@exodus/bytes', encode, decode, asOurs })
  const scured = ({ encode, decode }, asOurs) => ({ name: '@scure/base', encode, decode, asOurs })
  const rfc = ({ stringify, parse }) => ({ name: 'rfc4648', encode: stringify, decode: parse })
  const both = (...floors) => ({ encode: floors, decode: floors })
  const alttiriPeer = (charset) => ({
    name: '@alttiri/base85',
    encode: (data) => alttiri.encode(data, charset),
    decode: (text) => alttiri.decode(text, charset),
  })
  const hpccPeer = {
    name: '@hpcc-js/wasm-base91',
    encode: (data) => hpcc.encode(data),
    // Its decode() is far slower, and overwrites the first byte when the text ends in a lone digit.
    decode(text) {
      hpcc.reset()
      const [body, tail] = [hpcc.decodeChunk(text), hpcc.decodeChunkEnd()]
      if (tail.length === 0) return body
      const bytes = new Uint8Array(body.length + 1)
      bytes.set(body)
      bytes.set(tail, body.length)
      return bytes
    },
  }
  const rows = [
    [Base64.Default, exodus(exodus64.toBase64, exodus64.fromBase64), { encode: [1, 0.9, 0.9], decode: [2, 1.5, 1.5] }],
    [Base64.Default, scured(scure.base64)],
    [Base64.Default, { name: 'base64-js (unchecked)', encode: base64js.fromByteArray, decode: base64js.toByteArray }],
    [Base64.Default, rfc(rfc4648.base64)],
    [Base16, exodus(exodus16.toHex, exodus16.fromHex, upperCase), both(1, 2, 2)],
    [Base16.with({ encodeToLowercase: true }), { ...exodus(exodus16.toHex, exodus16.fromHex), label: 'lower case' }],
    [Base16, scured(scure.hex, upperCase)],
    [Base16, rfc(rfc4648.base16)],
    [
      Base32.Default,
      exodus((data) => exodus32.toBase32(data, { padding: true }), exodus32.fromBase32),
      both(1, 3.5, 3.5),
    ],
    [Base32.Default, scured(scure.base32)],
    [Base32.Default, rfc(rfc4648.base32)],
    [Base85.Ascii85, alttiriPeer('ascii85'), { encode: [1, 8, 8], decode: [1, 2, 2] }],
    [Base85.Z85, alttiriPeer('z85')],
    [Base91.Classic, hpccPeer, both(1, 2, 2)],
  ]
  if (typeof Buffer === 'undefined') return rows
  const { encode } = bufferPeer('base64')
  const mime = bufferPeer('base64', {
    encode: (data) => encode(data).replace(/.{76}(?!$)/g, '$&\r\n'),
    sizes: [MEDIUM, LARGE],
  })
  return [
    ...rows,
    [Base64.Default, bufferPeer('base64'), { decode: [0, 0.8, 0.8] }],
    [Base64.Mime, mime, { encode: [0, 5, 5], decode: [0, 0.5, 0.5] }],
    [Base16, bufferPeer('hex', { asOurs: upperCase })],
  ]
}

export function feedRows(lib) {
  return namedCodecs(lib).map((codec) => [codec, ownFeed(codec), { encode: [0, 0, 3], decode: [0, 0, 3] }])
}

/** Other settings beside the format's default. Their outputs differ, so each is checked by its round trip. */
export function variantRows(lib) {
  const reversed = (codec) => codec.with({ alphabet: [...codec.config.alphabet].reverse().join('') })
  return [lib.Base16, lib.Base32.Default, lib.Base64.Default, lib.Base85.Z85].flatMap((base) => {
    const variants = { 'strict()': base.strict(), 'custom alphabet': reversed(base) }
    if (base.config.ignoreCase) variants['lower case'] = base.with({ encodeToLowercase: true })
    variants['lines of 76'] = base.with({ lineBreakInterval: 76 })
    variants['half whitespace'] = base.with({ lineBreakInterval: 1, lineSeparator: ' ' })
    return Object.entries(variants).map(([label, codec]) => {
      const floors = /lines|half/.test(label) ? undefined : { encode: [0, 0.5, 0.5], decode: [0, 0.5, 0.5] }
      const peer = { name: 'its default', base, label, sizes: [MEDIUM, LARGE] }
      return [
        codec,
        {
          ...peer,
          encode: (data) => lib.encodeToString(data, base),
          decode: (text) => lib.decodeToByteArray(text, base),
        },
        floors,
      ]
    })
  })
}

function dataFor(codec, size) {
  if (codec.name !== 'UTF8') return seededBytes(size)
  const line = 'Grüße, 世界! Plain text with a few 🙂 in it. '
  return new TextEncoder().encode(line.repeat(Math.ceil(size / new TextEncoder().encode(line).length)))
}

function measureCell(lib, codec, peer, direction, size) {
  const data = dataFor(codec, size)
  const text = lib.encodeToString(data, codec)
  const peerText = peer.base ? peer.encode(data) : text
  const [ours, theirs] =
    direction === 'encode'
      ? [() => lib.encodeToString(data, codec), () => peer.encode(data)]
      : [() => lib.decodeToByteArray(text, codec), () => peer.decode(peerText)]
  const agrees = isSame(ours(), peer.asOurs?.(theirs()) ?? theirs()) || (peer.base && direction === 'encode')
  if (!agrees || !isSame(lib.decodeToByteArray(text, codec), data)) {
    throw new Error(`${codec} and ${peer.name} disagree: ${direction}, ${size} bytes`)
  }
  return compare(ours, theirs)
}

/** Measures each row once in every pass, prints the medians as a table, and returns them. */
export function runRows(lib, rows, { only = /./, passes = 1, print = console.log } = {}) {
  const works = rows
    .flatMap(([codec, peer, floors]) =>
      ['encode', 'decode'].map((direction) => {
        const work = `${codec.name} ${direction}${peer.label ? `, ${peer.label}` : ''}`
        const measure = (size) => (peer.sizes ?? SIZES).includes(size) && measureCell(lib, codec, peer, direction, size)
        return { work, peer: peer.name, floors: floors?.[direction], measure, runs: [] }
      }),
    )
    .filter(({ work, peer }) => only.test(`${work} ${peer}`))
  for (let pass = 1; pass < passes; pass++) for (const { runs, measure } of works) runs.push(SIZES.map(measure))

  print(tableHead(['Work', 'Peer', ...SIZES.map(sizeName), 'MB/s at 1 MiB']))
  return works.map(({ work, peer, floors, measure, runs }) => {
    runs.push(SIZES.map(measure))
    const ratios = SIZES.map((_, i) => median(runs.map((run) => run[i].ratio)))
    const cells = ratios.map((ratio, i) => {
      return ratio ? `${ratioName(ratio)}${ratio < floors?.[i] ? ` (under ${floors[i]}×)` : ''}` : ''
    })
    print(tableRow([work, peer, ...cells, Math.round(LARGE / median(runs.map((run) => run[2].ms)) / 1000)]))
    return { work, peer, ratios, isHeadline: !!floors }
  })
}
