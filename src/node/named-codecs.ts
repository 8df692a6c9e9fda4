import type { EncoderDecoder } from '../core/codec.js'
import { Base2, Base8, Base10, Base16, Base32, Base46, Base64, Base85, Base91, NotBase64Url, UTF8 } from '../index.js'

export const NAMED_CODECS: readonly EncoderDecoder[] = [
  Base2,
  Base8,
  Base10,
  Base16,
  ...Object.values(Base32),
  Base46,
  ...Object.values(Base64),
  ...Object.values(Base85),
  ...Object.values(Base91),
  NotBase64Url,
  UTF8,
]
