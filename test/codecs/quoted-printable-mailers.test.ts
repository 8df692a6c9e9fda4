// `keepInvalid` with the mail of other programs. These tests need python3 and perl.
import { execFileSync } from 'node:child_process'
import { QuotedPrintable } from 'basefeed'
import fc from 'fast-check'
import { createTransport } from 'nodemailer'
import { expect, test } from 'vitest'
import { anyMail } from '../support/arbitraries.ts'
import { ascii, hex, stringOf, unhex } from '../support/common.js'
import { anyDamagedMail } from '../support/mail.ts'
import { scaledRuns } from '../support/seed.ts'

const tolerant = QuotedPrintable.with({ keepInvalid: true })

/** Runs a script that converts each line of its input, and passes the byte arrays to and from it in hexadecimal. */
function convertWith(program, args, inputs) {
  const input = inputs.map((bytes) => `${hex(bytes)}\n`).join('')
  const lines = execFileSync(program, args, { input, encoding: 'utf8', maxBuffer: Infinity }).split(/\r?\n/)
  return lines.slice(0, -1).map(unhex)
}

function bodyOf(message) {
  const text = stringOf(message)
  expect(text).toContain('Content-Transfer-Encoding: quoted-printable')
  return message.subarray(text.indexOf('\r\n\r\n') + 4)
}

/** Mailers write every line break as CRLF, and end the last line. */
const linesOf = (bytes) =>
  stringOf(bytes)
    .replace(/\r?\n$/, '')
    .split(/\r?\n/)

async function bodyFromNodemailer(content) {
  const text = { content, contentTransferEncoding: 'quoted-printable' }
  const { message } = await createTransport({ streamTransport: true, buffer: true }).sendMail({ text })
  return bodyOf(message)
}

test('decodes the bodies that nodemailer writes', () =>
  fc.assert(
    fc.asyncProperty(anyMail, async (data) => {
      const content = Buffer.concat([data, ascii('end\r\n')])
      expect(linesOf(tolerant.decode(await bodyFromNodemailer(content)))).toEqual(linesOf(content))
    }),
  ))

test('decodes the lone CR that nodemailer leaves unescaped', async () => {
  const body = await bodyFromNodemailer('1%\r100% ü\r\n')
  expect(() => QuotedPrintable.decode(body)).toThrow(/CR is not followed by LF/)
  expect(String(Buffer.from(tolerant.decode(body)))).toBe('1%\r100% ü\r\n')
})

/** Writes each message, and then what Python itself decodes from it. */
const PYTHON = `
import email, email.message, email.policy, sys
for line in sys.stdin:
    message = email.message.EmailMessage(email.policy.SMTP)
    message.set_content(bytes.fromhex(line).decode(), cte='quoted-printable')
    print(message.as_bytes().hex())
    print(email.message_from_bytes(message.as_bytes()).get_payload(decode=True).hex())`

test("decodes the bodies that Python's email package writes", { tags: 'slow' }, () => {
  const bodies = fc.sample(anyMail, scaledRuns(5))
  const output = convertWith('python3', ['-c', PYTHON], bodies)
  expect(output).toHaveLength(2 * bodies.length)
  for (let i = 0; i < output.length; i += 2)
    expect(stringOf(tolerant.decode(bodyOf(output[i])))).toBe(stringOf(output[i + 1]))
})

const PERL = ['-MMIME::QuotedPrint', '-nle', 'print unpack "H*", decode_qp(pack "H*", $_)']

test("decodes damaged text as Perl's MIME::QuotedPrint does", { tags: 'slow' }, () => {
  // Perl keeps a final `=`, so each text gets a last line. It also turns CRLF into LF, so that is not compared.
  const texts = fc.sample(anyDamagedMail, scaledRuns(50)).map((text) => `${text}\nend`)
  const withoutCr = (bytes) => stringOf(bytes).replace(/\r+\n/g, '\n')
  const expected = convertWith('perl', PERL, texts.map(ascii)).map(withoutCr)
  expect(texts.map((text) => withoutCr(tolerant.decode(ascii(text))))).toEqual(expected)
})
