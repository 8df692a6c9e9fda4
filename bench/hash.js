import { createHash } from 'node:crypto'
import { compare, isSame, ratioName, seededBytes, sizeName, tableHead, tableRow } from './measure.js'

export function run({ Base64, decodeBuffered }) {
  const sizes = [1 << 20, 64 << 20]
  const buffer = new Uint8Array(64 << 10)
  const cells = sizes.map((size) => {
    const text = Base64.Default.encode(seededBytes(size))
    const ours = () => {
      const hash = createHash('sha256')
      decodeBuffered(text, Base64.Default, buffer, hash)
      return hash.digest()
    }
    const theirs = () => createHash('sha256').update(Buffer.from(text, 'base64')).digest()
    if (!isSame(ours(), theirs())) throw new Error('The digests differ')
    return ratioName(compare(ours, theirs).ratio)
  })
  console.log(tableHead(['Work', 'Peer', ...sizes.map(sizeName)]))
  console.log(tableRow(['`decodeBuffered` into SHA-256, 64 KiB buffer', '`Buffer.from`, then the hash', ...cells]))
}
