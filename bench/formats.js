// The portable entry without SIMD, as pages and apps use it. This file runs in browsers and on Hermes too.
import { flat, isSame, seededBytes } from './measure.js'
import * as plain from './plain-loops.js'

/** Both are whole groups in every format. */
export const FORMAT_SIZES = [240, 16320]

function isCodec(value) {
  return typeof value?.newEncoderFeed === 'function'
}

/** Every exported codec, and every member of an exported family. */
function allCodecs(lib) {
  const values = Object.values(lib).filter((value) => typeof value === 'object')
  return values.flatMap((value) => (isCodec(value) ? [value] : Object.values(value).filter(isCodec)))
}

/** Random bytes, except for the two formats that are meant for text. */
function dataFor({ name }, size) {
  if (name !== 'UTF8' && name !== 'QuotedPrintable') return seededBytes(size)
  const line = unescape(encodeURIComponent('Grüße! Here is some text, mostly in ASCII, as in a letter.'))
  return Uint8Array.from({ length: size }, (_, i) => line.charCodeAt(i % line.length))
}

/** Each named codec compared with a plain Base64 loop on the same number of bytes. */
export function formatRows(lib) {
  return allCodecs(lib).flatMap((codec) =>
    ['encode', 'decode'].map((direction) => ({
      work: `${codec.name} ${direction}`,
      peer: 'a plain Base64 loop',
      sizes: codec.config.byteLength ? FORMAT_SIZES.slice(0, 1) : FORMAT_SIZES,
      prepare(size) {
        // A codec of a fixed length converts as many messages as make up the size.
        const data = dataFor(codec, codec.config.byteLength ?? size)
        const text = flat(codec.encode(data))
        const [method, input] = direction === 'encode' ? [codec.encode, data] : [codec.decode, text]
        const ours = () => {
          for (let done = data.length; done < size; done += data.length) method(input)
          return method(input)
        }
        const peerData = seededBytes(size)
        const peerText = flat(plain.encodeBase64(peerData))
        const theirs = direction === 'encode' ? () => plain.encodeBase64(peerData) : () => plain.decodeBase64(peerText)
        return {
          ours,
          theirs,
          isCorrect: isSame(codec.decode(text), data) && isSame(plain.decodeBase64(peerText), peerData),
        }
      },
    })),
  )
}

export const LOOP_SIZES = [240, 16 << 10]

/** Decoding compared with a plain loop for the same format, and wrapped Base64 compared with the engine's own method. */
export function loopRows({ Base32, Base64, Base85, Base91 }) {
  const decoding = (codec, loop) => ({
    work: `${codec.name} decode`,
    peer: 'a plain loop',
    prepare(size) {
      const text = flat(codec.encode(seededBytes(size)))
      const values = plain.valuesOf(codec.config.alphabet)
      const [ours, theirs] = [() => codec.decode(text), () => loop(text, values)]
      return { ours, theirs, isCorrect: isSame(ours(), theirs()) }
    },
  })
  const wrapping = (codec) => ({
    work: `${codec.name} encode`,
    peer: '`toBase64`, `slice` and `join`',
    sizes: Uint8Array.prototype.toBase64 ? LOOP_SIZES : [],
    prepare(size) {
      const { lineBreakInterval, lineSeparator } = codec.config
      const data = seededBytes(size)
      const theirs = () => {
        const text = data.toBase64()
        const lines = []
        for (let i = 0; i < text.length; i += lineBreakInterval) lines.push(text.slice(i, i + lineBreakInterval))
        return lines.join(lineSeparator)
      }
      return { ours: () => codec.encode(data), theirs, isCorrect: codec.encode(data) === theirs() }
    },
  })
  return [
    decoding(Base85.Z85, plain.decodeZ85),
    decoding(Base32.Default, plain.decodeBase32),
    decoding(Base91.Classic, plain.decodeBase91),
    wrapping(Base64.Mime),
    wrapping(Base64.Pem),
  ]
}
