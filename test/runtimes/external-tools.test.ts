// Decodes the output of gpg, openssl, ssh-keygen and uuencode, in the forms in which it is commonly saved.
import { execFileSync, spawnSync } from 'node:child_process'
import { createDecipheriv, createHash } from 'node:crypto'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, test } from 'vitest'
import { decodePem, encodePem } from '../../dist/index.node.js'
import { seededBytes } from '../support/common.js'

const home = mkdtempSync(join(tmpdir(), 'basefeed-'))
const data = Buffer.from(seededBytes(100_000))

function run(program, args, input) {
  return execFileSync(program, args, { input, cwd: home, env: { ...process.env, GNUPGHOME: home }, stdio: 'pipe' })
}

afterAll(() => {
  try {
    run('gpgconf', ['--kill', 'gpg-agent'])
  } finally {
    rmSync(home, { recursive: true, force: true, maxRetries: 5 })
  }
})

const withCrlf = (text) => text.replaceAll('\n', '\r\n')

/** The text as it was written, with CRLF, and as Windows PowerShell saves it. */
function savedForms(written) {
  const text = String(written)
  return [Buffer.from(text), Buffer.from(withCrlf(text)), Buffer.from(`\ufeff${withCrlf(text)}`, 'utf16le')]
}

function expectCliDecodes(written, bytes, warning = /^$/) {
  for (const input of savedForms(written)) {
    for (const flag of ['-d', '-di']) {
      const { status, stdout, stderr } = spawnSync(process.execPath, ['dist/cli.cjs', flag], { input })
      expect([status, String(stderr), stdout.equals(bytes)]).toEqual([0, expect.stringMatching(warning), true])
    }
  }
}

function expectLibraryAndCliDecode(written, bytes, rest, warning) {
  for (const form of [String(written), ...savedForms(written)]) {
    const blocks = decodePem(form, { strict: true })
    expect(blocks.map((block) => ({ ...block, bytes: bytes.equals(block.bytes) }))).toEqual([{ ...rest, bytes: true }])
  }
  expectCliDecodes(written, bytes, warning)
}

describe('gpg', () => {
  const QUIET = ['--batch', '--no-options', '--disable-dirmngr', '--pinentry-mode', 'loopback', '--passphrase', '']
  const gpg = (args, input) => run('gpg', [...QUIET, ...args], input)
  const dearmor = (text) => gpg(['--dearmor'], text)

  test('keys and clear-signed text', () => {
    gpg(['--quick-generate-key', 'Kiwi <kiwi@example.org>', 'ed25519'])
    expectLibraryAndCliDecode(
      gpg(['--armor', '--comment', 'Zoë: https://example.org/', '--export']),
      gpg(['--export']),
      {
        label: 'PGP PUBLIC KEY BLOCK',
        headers: [['Comment', 'Zoë: https://example.org/']],
        isChecksumValid: true,
      },
    )
    const secret = gpg(['--armor', '--export-secret-keys'])
    expectLibraryAndCliDecode(secret, dearmor(secret), { label: 'PGP PRIVATE KEY BLOCK', isChecksumValid: true })

    const signed = gpg(
      ['--clear-sign'],
      '-----BEGIN KEY-----\naw==\n-----END KEY-----\n-----BEGIN PGP SIGNATURE-----\n',
    )
    const signature = signed.subarray(signed.lastIndexOf('-----BEGIN PGP SIGNATURE'))
    expectLibraryAndCliDecode(signed, dearmor(signature), { label: 'PGP SIGNATURE', isChecksumValid: true })
  })

  test.each([1, 47, 48, 100_000])('--dearmor reads the %i bytes that encodePem wrote', (length) => {
    const bytes = data.subarray(0, length)
    expect(dearmor(encodePem('PGP MESSAGE', bytes)).equals(bytes)).toBe(true)
  })

  test.each([0, 47, 48, 100_000])('--enarmor of %i bytes', (length) => {
    const bytes = data.subarray(0, length)
    const headers = [['Comment', expect.stringContaining('--dearmor')]]
    expectLibraryAndCliDecode(gpg(['--enarmor'], bytes), bytes, {
      label: 'PGP ARMORED FILE',
      headers,
      isChecksumValid: true,
    })
  })
})

describe('openssl', () => {
  const openssl = (args, input) => run('openssl', args.split(' '), input)
  const newKey = () => openssl('ecparam -name prime256v1 -genkey -noout -out key.pem')

  test('an encrypted key, whose headers are enough to decrypt it', () => {
    newKey()
    const written = openssl('ec -in key.pem -aes128 -passout pass:kiwi')
    const [{ headers, bytes }] = decodePem(written)
    const iv = Buffer.from(headers[1][1].split(',')[1], 'hex')
    const key = createHash('md5').update('kiwi').update(iv.subarray(0, 8)).digest()
    const decipher = createDecipheriv('aes-128-cbc', key, iv)
    expect(Buffer.concat([decipher.update(bytes), decipher.final()])).toEqual(openssl('ec -in key.pem -outform DER'))

    const expected = [
      ['Proc-Type', '4,ENCRYPTED'],
      ['DEK-Info', expect.stringMatching(/^AES-128-CBC,[\dA-F]{32}$/)],
    ]
    expectLibraryAndCliDecode(written, Buffer.from(bytes), { label: 'EC PRIVATE KEY', headers: expected }, /encrypted/)
  })

  test.each([1, 1000])('x509 -text of a certificate with %i names', (count) => {
    newKey()
    const names = Array.from({ length: count }, (_, index) => `DNS:host${index}.example.org`)
    const certificate = openssl(`req -x509 -key key.pem -subj /CN=kiwi -addext subjectAltName=${names}`)
    expectLibraryAndCliDecode(openssl('x509 -text', certificate), openssl('x509 -outform DER', certificate), {
      label: 'CERTIFICATE',
    })
  })
})

test.each(['ed25519', 'rsa'])('ssh-keygen -e of an %s key', (type) => {
  run('ssh-keygen', ['-q', '-t', type, '-N', '', '-f', type])
  const [, base64] = readFileSync(join(home, `${type}.pub`), 'utf8').split(' ')
  expectLibraryAndCliDecode(run('ssh-keygen', ['-e', '-f', `${type}.pub`]), Buffer.from(base64, 'base64'), {
    label: 'SSH2 PUBLIC KEY',
    headers: [['Comment', expect.stringMatching(/^".*"$/)]],
  })
})

test.each([0, 44, 45, 100_000])('uuencode -m of %i bytes', (length) => {
  const bytes = data.subarray(0, length)
  expectCliDecodes(run('uuencode', ['-m', 'a kiwi.bin'], bytes), bytes)
})

test('uuencode -m with an encoded name', () => expectCliDecodes(run('uuencode', ['-m', '-e', 'k'], data), data))
