// basefeed/lite compared with @scure/base. This file runs in browsers too.
import * as scure from '@scure/base'
import { base32, base64, base64url, hex } from '../dist/lite.js'
import { isSame, seededBytes } from './measure.js'

export const LITE_SIZES = [32, 16 << 10]

const PAIRS = [
  ['base64', base64, scure.base64],
  ['base64url', base64url, scure.base64urlnopad],
  ['hex', hex, scure.hex],
  ['base32', base32, scure.base32],
]

export function liteRows() {
  return PAIRS.flatMap(([name, codec, peer]) =>
    ['encode', 'decode'].map((direction) => ({
      work: `lite ${name} ${direction}`,
      peer: '@scure/base',
      prepare(size) {
        const data = seededBytes(size)
        // As text arrives from a file or a request: in one piece, not as strings that were joined.
        const input = direction === 'encode' ? data : JSON.parse(JSON.stringify(peer.encode(data)))
        const [our, their] = [codec[direction], peer[direction]]
        return { ours: () => our(input), theirs: () => their(input), isCorrect: isSame(our(input), their(input)) }
      },
    })),
  )
}
