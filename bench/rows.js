// The pairs of a codec and another library to compare. This file runs in browsers too.
import * as alttiri from '@alttiri/base85'
import * as exodus32 from '@exodus/bytes/base32.js'
import * as exodus64 from '@exodus/bytes/base64.js'
import * as exodus16 from '@exodus/bytes/hex.js'
import { Base91 as Hpcc } from '@hpcc-js/wasm-base91'
import * as scure from '@scure/base'
import base64js from 'base64-js'
import * as rfc4648 from 'rfc4648'
import { isSame, seededBytes } from './measure.js'

const [SMALL, MEDIUM, LARGE] = [32, 16 << 10, 1 << 20]
export const SIZES = [SMALL, MEDIUM, LARGE]

export function namedCodecs(lib) {
  const families = [lib.Base32, lib.Base64, lib.Base85, lib.Base91].flatMap(Object.values)
  return [lib.Base2, lib.Base8, lib.Base10, lib.Base16, lib.Hex, lib.Base46, ...families, lib.NotBase64Url, lib.UTF8]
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
          codec.decode(codec.encode(input))
          lib.canDecode(text, codec)
          lib.decodeInto(text, codec, data.slice())
          if (named !== lib.UTF8) lib.decodeToByteArray(lib.encodeToByteArray(input, codec), codec)
        }
        const feeds = ownFeed(codec)
        for (let i = 0; i < 5; i++) feeds.decode(feeds.asOurs(feeds.encode(data)))
      }
    }
    for (const codec of [lib.Base58.Default, lib.Base58Check, lib.Base36, lib.Base62]) {
      for (let i = 0; i < 20; i++) codec.decode(codec.encode(data))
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

/** Each row is `[codec, peer]`. */
export async function peerRows(lib) {
  const { Base16, Base32, Base64, Base85, Base91, Hex } = lib
  const hpcc = await Hpcc.load()
  const exodus = (encode, decode, asOurs) => ({ name: '@exodus/bytes', encode, decode, asOurs })
  const scured = ({ encode, decode }, asOurs) => ({ name: '@scure/base', encode, decode, asOurs })
  const rfc = ({ stringify, parse }) => ({ name: 'rfc4648', encode: stringify, decode: parse })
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
    [Base64.Default, exodus(exodus64.toBase64, exodus64.fromBase64)],
    [Base64.Web, exodus(exodus64.toBase64, exodus64.fromBase64)],
    [Base64.Default, scured(scure.base64)],
    [Base64.Default, { name: 'base64-js (unchecked)', encode: base64js.fromByteArray, decode: base64js.toByteArray }],
    [Base64.Default, rfc(rfc4648.base64)],
    [Base16, exodus(exodus16.toHex, exodus16.fromHex, upperCase)],
    [Hex, exodus(exodus16.toHex, exodus16.fromHex)],
    [Hex, scured(scure.hex)],
    [Base16, rfc(rfc4648.base16)],
    [Base32.Default, exodus((data) => exodus32.toBase32(data, { padding: true }), exodus32.fromBase32)],
    [Base32.Default, scured(scure.base32)],
    [Base32.Default, rfc(rfc4648.base32)],
    [Base85.Ascii85, alttiriPeer('ascii85')],
    [Base85.Z85, alttiriPeer('z85')],
    [Base91.Classic, hpccPeer],
  ]
  if (typeof Buffer === 'undefined') return rows
  const { encode } = bufferPeer('base64')
  const mime = bufferPeer('base64', {
    encode: (data) => encode(data).replace(/.{76}(?!$)/g, '$&\r\n'),
    sizes: [MEDIUM, LARGE],
  })
  return [
    ...rows,
    [Base64.Default, bufferPeer('base64')],
    [Base64.Mime, mime],
    [Base16, bufferPeer('hex', { asOurs: upperCase })],
  ]
}

export function feedRows(lib) {
  return namedCodecs(lib).map((codec) => [codec, ownFeed(codec)])
}

/** Other settings compared with the format's default. Their outputs differ, so each is checked by its round trip. */
export function variantRows(lib) {
  const reversed = (codec) => codec.with({ alphabet: [...codec.config.alphabet].reverse().join('') })
  return [lib.Base16, lib.Base32.Default, lib.Base64.Default, lib.Base85.Z85].flatMap((base) => {
    const variants = { 'strict()': base.strict(), 'custom alphabet': reversed(base) }
    if (base.config.ignoreCase) variants['lower case'] = base.with({ encodeToLowercase: true })
    variants['lines of 76'] = base.with({ lineBreakInterval: 76 })
    variants['half whitespace'] = base.with({ lineBreakInterval: 1, lineSeparator: ' ' })
    return Object.entries(variants).map(([label, codec]) => {
      const peer = { name: 'its default', base, label, sizes: [MEDIUM, LARGE] }
      return [
        codec,
        {
          ...peer,
          encode: (data) => lib.encodeToString(data, base),
          decode: (text) => lib.decodeToByteArray(text, base),
        },
      ]
    })
  })
}

function dataFor(codec, size) {
  if (codec.name !== 'UTF8') return seededBytes(size)
  const line = 'Grüße, 世界! Plain text with a few 🙂 in it. '
  return new TextEncoder().encode(line.repeat(Math.ceil(size / new TextEncoder().encode(line).length)))
}

/** A row for `measureTable` for each direction of each `[codec, peer]`. */
export function encodeAndDecodeRows(lib, pairs) {
  return pairs.flatMap(([codec, peer]) =>
    ['encode', 'decode'].map((direction) => ({
      work: `${codec.name} ${direction}${peer.label ? `, ${peer.label}` : ''}`,
      peer: peer.name,
      sizes: peer.sizes,
      prepare(size) {
        const data = dataFor(codec, size)
        const text = lib.encodeToString(data, codec)
        const peerText = peer.base ? peer.encode(data) : text
        const [ours, theirs] =
          direction === 'encode'
            ? [() => lib.encodeToString(data, codec), () => peer.encode(data)]
            : [() => lib.decodeToByteArray(text, codec), () => peer.decode(peerText)]
        const agrees = isSame(ours(), peer.asOurs?.(theirs()) ?? theirs()) || (peer.base && direction === 'encode')
        return { ours, theirs, isCorrect: agrees && isSame(lib.decodeToByteArray(text, codec), data) }
      },
    })),
  )
}
