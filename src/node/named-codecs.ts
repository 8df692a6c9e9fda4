import { Base2, Base16, Hex } from '../codecs/base16.js'
import { Base64 } from '../codecs/base64.js'
import { Base85 } from '../codecs/base85.js'
import { Base91 } from '../codecs/base91.js'
import { Base32, NotBase64Url } from '../codecs/bit-codecs.js'
import { Base46 } from '../codecs/bit-pairs.js'
import { Base58Check } from '../codecs/numbers/base58-check.js'
import { Base36, Base58, Base62, Ulid } from '../codecs/numbers/named.js'
import { Base8, Base10 } from '../codecs/radix-groups.js'
import { UTF8 } from '../codecs/utf8.js'
import type { EncoderDecoder } from '../core/codec.js'

export const NAMED_CODECS: readonly EncoderDecoder[] = [
  Base2,
  Base8,
  Base10,
  Base16,
  Hex,
  ...Object.values(Base32),
  Base36,
  Base46,
  ...Object.values(Base58),
  Base58Check,
  Base62,
  ...Object.values(Base64),
  ...Object.values(Base85),
  ...Object.values(Base91),
  NotBase64Url,
  Ulid,
  UTF8,
]
