// Text as people have it, beside tidy text or beside tidying it first.
import { base32 } from '@scure/base'
import { flat, isSame, seededBytes } from './measure.js'

export const UNTIDY_SIZES = [20, 32, 48 << 10]

export function untidyRows({ Base32, Base64, Hex }) {
  /** @param prepare Gives our codec and its text, and what the peer does. */
  const row = (work, peer, size, prepare) => ({
    work,
    peer,
    sizes: [size],
    prepare() {
      const data = seededBytes(size)
      const [codec, text, theirs] = prepare(data)
      const flatText = flat(text)
      const ours = () => codec.decode(flatText)
      return { ours, theirs, isRight: isSame(ours(), data) && isSame(theirs(), data) }
    },
  })
  const besideTidy = (work, size, tidy, codec, textOf) =>
    row(work, `tidy text in \`${tidy.name}\``, size, (data) => {
      const text = flat(tidy.encode(data))
      return [codec, textOf(text, data), () => tidy.decode(text)]
    })
  const [secret, token, long] = UNTIDY_SIZES
  const joined = (_text, data) =>
    Array.from({ length: long / token }, (_, i) => Base64.Default.encode(data.subarray(i * token, (i + 1) * token)))
  return [
    besideTidy('A token and a line end', token, Base64.Default, Base64.Default, (text) => `${text}\n`),
    besideTidy('A token without its padding', token, Base64.UrlSafeNoPad, Base64.UrlSafe, (text) => text),
    row('A Base32 secret in lower case and groups', '`replaceAll`, `toUpperCase` and @scure/base', secret, (data) => {
      const text = flat(Base32.Default.encode(data).toLowerCase().match(/.{4}/g).join(' '))
      return [Base32.Default, text, () => base32.decode(text.replaceAll(' ', '').toUpperCase())]
    }),
    besideTidy('`0x` before each byte', long, Hex, Hex.with({ prefix: '0x', ignore: ',' }), (text) =>
      text.replace(/../g, '0x$&, '),
    ),
    besideTidy('`\\x` before each byte', long, Hex, Hex.with({ prefix: '\\x' }), (text) =>
      text.replace(/../g, '\\x$&'),
    ),
    besideTidy(
      'Joined messages of 32 bytes',
      long,
      Base64.Default,
      Base64.Default.with({ allowConcatenated: true }),
      (...tidy) => joined(...tidy).join(''),
    ),
    besideTidy(
      'As many blank lines in front',
      long,
      Base64.Default,
      Base64.Default,
      (text) => '\n'.repeat(long) + text,
    ),
  ]
}
