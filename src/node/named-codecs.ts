import { Base2 } from '../codecs/base2.js'
import { Base8 } from '../codecs/base8.js'
import { Base10 } from '../codecs/base10.js'
import { Base16 } from '../codecs/base16.js'
import { Base32 } from '../codecs/base32.js'
import { Base36 } from '../codecs/base36.js'
import { Base45 } from '../codecs/base45.js'
import { Base46 } from '../codecs/base46.js'
import { Base58 } from '../codecs/base58.js'
import { Base58Check } from '../codecs/base58-check.js'
import { Base62 } from '../codecs/base62.js'
import { Base64 } from '../codecs/base64.js'
import { Base85 } from '../codecs/base85.js'
import { Base91 } from '../codecs/base91.js'
import { Hex } from '../codecs/hex.js'
import { NotBase64Url } from '../codecs/not-base64-url.js'
import { QuotedPrintable } from '../codecs/quoted-printable.js'
import { Ulid } from '../codecs/ulid.js'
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
  Base45,
  Base46,
  ...Object.values(Base58),
  Base58Check,
  Base62,
  ...Object.values(Base64),
  ...Object.values(Base85),
  ...Object.values(Base91),
  NotBase64Url,
  QuotedPrintable,
  Ulid,
  UTF8,
]
