// The formats in which whitespace is data.
import { expect, test } from 'vitest'
import { runCli } from '../support/cli.ts'

function run(flags, input) {
  const { status, hex, stderr } = runCli(flags.split(' '), input)
  return status === 0 ? Buffer.from(hex, 'hex') + stderr : `${status}: ${stderr}`
}

const PEM = 'See:\r\n-----BEGIN A-----\r\nabcd\r\n-----END A-----\r\n'

test.each([
  ['-f base45', 'Hello!!', '%69 VD92EX0\n'],
  ['-f base45 -w 4', 'Hello!!', '%69 \nVD92\nEX0\n'],
  ['-f base45 -d', '\ufeff%69 \r\nVD92EX0\r\n', 'Hello!!'],
  ['-f base45 -d -w 0', '%69 VD92EX0\n', 'Hello!!'],
  ['-f base45 -d -i', '"%69 \tVD92üex,EX0"\n', 'Hello!!'],
  ['-f quoted-printable', `ü${'x'.repeat(70)}`, `=C3=BC${'x'.repeat(69)}=\r\nx`],
  ['-f quoted-printable -w 0', 'a\r\nb\n', 'a\r\nb=0A'],
  ['-f quoted-printable -d', '\ufeff=c3=bc a  bcd=\n e\n', 'ü a  bcd e\n'],
  ['-f quoted-printable -d', PEM, PEM],
  ['-f quoted-printable -d', 'data:,a%20b', 'data:,a%20b'],
  ['-f quoted-printable -d --strict', '=C3=BC\r\n', 'ü\r\n'],
])('%s converts %j to %j', (flags, input, output) => expect(run(flags, input)).toBe(output))

test.each([
  ['-f base45 -d', 'BB8\nBB\t8', /^1: .*Base45: invalid character U\+0009 .*line 2/],
  ['-f quoted-printable -d', 'a\r\nb=zz', /^1: .*not followed by two hex digits .*line 2/],
  ['-f quoted-printable -d --strict', 'a\nb', /^1: .*must be CRLF/],
  ['-f quoted-printable -d -i', '', /^2: .*--ignore-garbage does not apply to QuotedPrintable/],
  ['-f quoted-printable -w 76', '', /^2: .*--wrap does not apply to QuotedPrintable/],
])('%s rejects %j', (flags, input, message) => expect(run(flags, input)).toMatch(message))
