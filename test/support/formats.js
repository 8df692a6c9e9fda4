// The formats that suite.js tests in every engine. Each entry is an argument for `codecOf`.
import { ALPHABETIC } from './common.js'
import { referenceBase45, referenceQuotedPrintable } from './reference.js'

const defaultAndStrict = (format) => [format, { ...format, strict: true }]

/** Each is compared with `reference(data, codec)`, by default `referenceEncode`, and then tested on damaged text. */
export const FORMATS = [
  ...ALPHABETIC.map((codec) => ({ codec })).flatMap(defaultAndStrict),
  { codec: 'Base64.Default', options: { allowConcatenated: true, paddingChar: '*' } },
  { codec: 'Hex', options: { prefix: '0x' } },
  { codec: 'Base45', reference: referenceBase45 },
  ...defaultAndStrict({ codec: 'QuotedPrintable', reference: referenceQuotedPrintable }),
]

/** The formats for substitutions.js. That check is slow, so it only covers those that an engine may decode natively. */
export const SUBSTITUTION_FORMATS = [
  { codec: 'Base64.Default', groupChars: 4 },
  { codec: 'Base64.UrlSafe', groupChars: 4 },
  { codec: 'Base16', groupChars: 2 },
]
  .flatMap(defaultAndStrict)
  .concat({ codec: 'Base32.Default', groupChars: 8 })
