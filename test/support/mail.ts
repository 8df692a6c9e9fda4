import fc from 'fast-check'

const anyFragment = fc.oneof(
  fc.constantFrom('=', '=', '=4', '=3D', '=c3', '=G', '=\r\n', '=\n', '4', 'a', '?u=joe', 'kiwi and lime'),
  fc.constantFrom(' ', '\t', '  ', '\r', '\n', '\r\n', '\0', '\x1b', '\x7f', '\xe9', '\xff', 'x'.repeat(70)),
)

/** Quoted-printable text with every kind of mistake in every order. Each character represents one byte. */
export const anyDamagedMail = fc.array(anyFragment, { maxLength: 30, size: 'max' }).map((parts) => parts.join(''))
