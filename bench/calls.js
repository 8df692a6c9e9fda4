// The helpers compared with the calls that they replace.
import { createHash } from 'node:crypto'
import { flat, isSame, seededBytes } from './measure.js'

export const CALL_SIZES = [32, 1 << 10, 16 << 10, 1 << 20]

/** JSON of about `size` bytes, some of them beyond Latin-1. */
function jsonOf(size) {
  const record = (id) => ({ id, name: 'Zoë 世界', note: 'ripe and ready to eat' })
  const records = Array.from({ length: Math.round(size / 62) }, (_, id) => record(id))
  return JSON.stringify(size < 62 ? { id: 1, name: 'Zoë 世界 kiwi' } : records)
}

function helperRows(lib, codec) {
  const row = (work, peer, prepare) => ({
    work: `${work}, ${codec.name}`,
    peer,
    prepare(size) {
      const data = seededBytes(size)
      const text = codec.encode(data)
      return { theirs: () => codec.decode(text), ...prepare(data, text) }
    },
  })
  return [
    row('`decodeInto`', 'our `decode`', (data, text) => {
      const target = new Uint8Array(data.length)
      const ours = () => lib.decodeInto(text, codec, target) && target
      return { ours, isCorrect: isSame(ours(), data) }
    }),
    row('`encodeInto`', 'our `encode`', (data, text) => {
      const target = new Uint8Array(text.length)
      const ours = () => lib.encodeInto(data, codec, target) && target
      return { ours, theirs: () => codec.encode(data), isCorrect: isSame(ours(), Buffer.from(text)) }
    }),
    row('`canDecode`', 'our `decode`', (data, text) => {
      const ours = () => lib.canDecode(text, codec) && data
      return { ours, isCorrect: ours() === data }
    }),
    row('`decodeToByteArrayOrNull` of bad text', 'our `decode` of good text', (data, text) => {
      const bad = flat(`${text.slice(0, -9)}*${text.slice(-8)}`)
      const ours = () => lib.decodeToByteArrayOrNull(bad, codec) ?? data
      return { ours, isCorrect: ours() === data }
    }),
    row('`strict().decode`, inline', 'our `decode`', (data, text) => {
      const ours = () => codec.strict().decode(text)
      return { ours, isCorrect: isSame(ours(), data) }
    }),
    {
      ...row('`with({ ignore }).decode`, inline', 'our `decode`', (data, text) => {
        const ours = () => codec.with({ ignore: ':' }).decode(text)
        return { ours, isCorrect: isSame(ours(), data) }
      }),
      sizes: CALL_SIZES.slice(0, 2),
    },
  ]
}

/** @param encoding What Buffer calls the format. */
function bufferRows(lib, codec, encoding) {
  const row = (work, peer, prepare) => ({
    work: `${work}, ${codec.name}`,
    peer,
    prepare(size) {
      const [ours, theirs] = prepare(size)
      return { ours, theirs, isCorrect: isSame(ours(), theirs()) }
    },
  })
  return [
    row('`decodeBuffered` into SHA-256', '`Buffer.from`, then the hash', (size) => {
      const text = codec.encode(seededBytes(size))
      const buffer = new Uint8Array(8192)
      const ours = () => {
        const hash = createHash('sha256')
        lib.decodeBuffered(text, codec, buffer, hash)
        return hash.digest()
      }
      return [ours, () => createHash('sha256').update(Buffer.from(text, encoding)).digest()]
    }),
    row('`decodeToString` of JSON', '`Buffer.from(…).toString()`', (size) => {
      const text = codec.encode(jsonOf(size))
      return [() => lib.decodeToString(text, codec), () => Buffer.from(text, encoding).toString()]
    }),
    row('`encode` of JSON', '`Buffer.from(…).toString(…)`', (size) => {
      const json = jsonOf(size)
      return [() => codec.encode(json), () => Buffer.from(json).toString(encoding)]
    }),
  ]
}

export function callRows(lib) {
  const { Base16, Base32, Base64, Hex } = lib
  const urlSafe = {
    work: '`encode`, Base64.UrlSafe',
    peer: 'our `Default`',
    prepare(size) {
      const data = seededBytes(size)
      const [ours, theirs] = [() => Base64.UrlSafe.encode(data), () => Base64.Default.encode(data)]
      return { ours, theirs, isCorrect: ours() === theirs().replaceAll('+', '-').replaceAll('/', '_') }
    },
  }
  return [
    ...helperRows(lib, Base64.Default),
    ...bufferRows(lib, Base64.Default, 'base64'),
    urlSafe,
    ...[Base64.Web, Base16, Base32.Default].flatMap((codec) => helperRows(lib, codec)),
    ...bufferRows(lib, Base64.Web, 'base64'),
    ...bufferRows(lib, Hex, 'hex'),
  ]
}
