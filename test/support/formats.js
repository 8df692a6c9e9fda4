// Portable: the formats that the suite tries in every engine. Each entry is read by `codecOf`.
import { ALPHABETIC } from './common.js'
import { referenceBase45, referenceQuotedPrintable } from './reference.js'

const plainAndStrict = (format) => [format, { ...format, strict: true }]

/** Held against `reference(data, codec)`, by default `referenceEncode`, and then damaged in a few ways. */
export const FORMATS = [
  ...ALPHABETIC.map((codec) => ({ codec })).flatMap(plainAndStrict),
  { codec: 'Base64.Default', options: { allowConcatenated: true, paddingChar: '*' } },
  { codec: 'Hex', options: { prefix: '0x' } },
  { codec: 'Base45', reference: referenceBase45 },
  ...plainAndStrict({ codec: 'QuotedPrintable', reference: referenceQuotedPrintable }),
]

/** These get every code unit at each place in a group. That is dear, so it is for formats that engines decode. */
export const PLANTED_FORMATS = [
  { codec: 'Base64.Default', groupChars: 4 },
  { codec: 'Base64.UrlSafe', groupChars: 4 },
  { codec: 'Base16', groupChars: 2 },
]
  .flatMap(plainAndStrict)
  .concat({ codec: 'Base32.Default', groupChars: 8 })
