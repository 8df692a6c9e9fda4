import { createHash } from 'node:crypto'
import { pipeline } from 'node:stream/promises'
import { decodeBuffered, decodeBufferedAsync } from 'basefeed'
import { createEncodeStream, encodeFile } from 'basefeed/node'

export async function withCodecFromEsm(): Promise<number> {
  const { codec } = await import('./bare.js')
  decodeBuffered('', codec, new Uint8Array(8192), createHash('sha256'))
  await pipeline(process.stdin, createEncodeStream(codec), process.stdout)
  const signal = AbortSignal.timeout(9)
  await decodeBufferedAsync(process.stdin, codec, { signal }, createHash('sha256'))
  await pipeline([createEncodeStream(codec, { signal, highWaterMark: 9 }), ...[codec].map(createEncodeStream)])
  return encodeFile('a', new URL('file:///b'), codec, { signal: AbortSignal.abort() })
}
