// The body of a data URL that is not Base64. Once its watcher has undone the escapes, each character is a byte.
import { HIGHEST_ASCII, SPACE } from '../../core/basics/characters.js'
import { unitAt } from '../../core/basics/input.js'
import { INTERNALS } from '../../core/basics/release.js'
import { BaseConfig } from '../../core/config.js'
import { DecoderFeed } from '../../core/feed.js'
import { Direction } from '../../core/pump/direction.js'
import type { Cursor } from '../../core/pump/kernel.js'
import type { Decoding } from '../../core/pump/message.js'
import { stepAside } from '../../core/pump/shortcut.js'
import { hexValue, NUMBER_SIGN, PERCENT_SIGN, watchUrlBody } from './body.js'

const MOST_BYTES_FOR_A_UNIT = 3
const ESCAPE_LENGTH = 3

class PlainConfig extends BaseConfig {
  protected encodedSize(byteCount: number): number {
    return byteCount * ESCAPE_LENGTH
  }

  protected decodedSize(charCount: number): number {
    return charCount * MOST_BYTES_FOR_A_UNIT
  }
}

/** Takes visible ASCII, whole escapes, and the spaces in front of either. */
function takePlainRun(cursor: Cursor): void {
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  let spaces = 0
  while (at < end && written < limit) {
    let code = unitAt(source, at)
    if (code < SPACE || code > HIGHEST_ASCII || code === NUMBER_SIGN) break
    spaces = code === SPACE ? spaces + 1 : 0
    if (code === PERCENT_SIGN) {
      code = at + ESCAPE_LENGTH > end ? -1 : (hexValue(unitAt(source, at + 1)) << 4) | hexValue(unitAt(source, at + 2))
      if (code < 0) break
      at += ESCAPE_LENGTH
    } else at++
    target[written++] = code
  }
  // Spaces may end the URL, and then are no data.
  for (; spaces > 0; spaces--, at--) target[--written] = 0
  cursor.at = at
  cursor.written = written
}

class PlainDecoder extends DecoderFeed {
  constructor(config: BaseConfig) {
    super(config, { onUnit: (code) => this.onChar(code), kernel: takePlainRun, watchers: [watchUrlBody(false)] })
  }

  protected onChar(code: number): void {
    this.emit(code)
  }

  protected onEnd(): void {}
}

let decoding: Decoding | undefined

export function plainBody(): Decoding {
  if (decoding) return decoding
  const format = { name: 'Data URL', maxEncodeEmit: ESCAPE_LENGTH, maxDecodeEmit: Number.POSITIVE_INFINITY }
  const config = new PlainConfig({ isLenient: null }, format)
  decoding = new Direction(config, {
    newPump: () => new PlainDecoder(config)[INTERNALS],
    sizeOf: (text) => config.decodeOutMaxSize(text.length),
    shortcutOf: stepAside,
  })
  return decoding
}
