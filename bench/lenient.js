// Text with whitespace, prefixes or missing padding, compared with canonical text or with cleaning it up first.
import { base32 } from '@scure/base'
import { flat, isSame, seededBytes } from './measure.js'

export const LENIENT_SIZES = [20, 32, 48 << 10]

export function lenientRows({ Base32, Base64, Hex }) {
  /** @param prepare Returns our codec, its text, and the call to compare with. */
  const row = (work, peer, size, prepare) => ({
    work,
    peer,
    sizes: [size],
    prepare() {
      const data = seededBytes(size)
      const [codec, text, theirs] = prepare(data)
      const flatText = flat(text)
      const ours = () => codec.decode(flatText)
      return { ours, theirs, isCorrect: isSame(ours(), data) && isSame(theirs(), data) }
    },
  })
  const againstCanonical = (work, size, canonicalCodec, codec, textOf) =>
    row(work, `canonical text in \`${canonicalCodec.name}\``, size, (data) => {
      const text = flat(canonicalCodec.encode(data))
      return [codec, textOf(text, data), () => canonicalCodec.decode(text)]
    })
  const [secret, token, long] = LENIENT_SIZES
  const joined = (_text, data) =>
    Array.from({ length: long / token }, (_, i) => Base64.Default.encode(data.subarray(i * token, (i + 1) * token)))
  return [
    againstCanonical('A token and a line end', token, Base64.Default, Base64.Default, (text) => `${text}\n`),
    againstCanonical('A token without its padding', token, Base64.UrlSafeNoPad, Base64.UrlSafe, (text) => text),
    row('A Base32 secret in lower case and groups', '`replaceAll`, `toUpperCase` and @scure/base', secret, (data) => {
      const text = flat(Base32.Default.encode(data).toLowerCase().match(/.{4}/g).join(' '))
      return [Base32.Default, text, () => base32.decode(text.replaceAll(' ', '').toUpperCase())]
    }),
    againstCanonical('`0x` before each byte', long, Hex, Hex.with({ prefix: '0x', ignore: ',' }), (text) =>
      text.replace(/../g, '0x$&, '),
    ),
    againstCanonical('`\\x` before each byte', long, Hex, Hex.with({ prefix: '\\x' }), (text) =>
      text.replace(/../g, '\\x$&'),
    ),
    againstCanonical(
      'Joined messages of 32 bytes',
      long,
      Base64.Default,
      Base64.Default.with({ allowConcatenated: true }),
      (...args) => joined(...args).join(''),
    ),
    againstCanonical(
      'As many blank lines in front',
      long,
      Base64.Default,
      Base64.Default,
      (text) => '\n'.repeat(long) + text,
    ),
  ]
}
