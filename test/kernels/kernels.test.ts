import fc from 'fast-check'
import { beforeAll, describe, expect, test } from 'vitest'
import { anyDamage, anyData, dataFor, specOf } from '../support/arbitraries.ts'
import { BACKEND_NAMES, count, lib, scratch, useBackend } from '../support/backends.ts'
import {
  ALPHABETIC,
  ascii,
  codecOf,
  codeUnits,
  collect,
  decodeByFeed,
  encodeByFeed,
  outcome,
  seededBytes,
  stringOf,
} from '../support/common.js'
import { scaledRuns } from '../support/seed.ts'

const DATA = seededBytes(56_000)

function isZero({ buffer, byteOffset, byteLength }) {
  return Buffer.from(buffer, byteOffset, byteLength).equals(Buffer.alloc(byteLength))
}

/** On some processors, a few releases of Node take U+007F for a digit. The library must then do without their decoder. */
function isBufferSound(name) {
  return Buffer.from('\x7f'.padEnd(256, 'w'), /UrlSafe/.test(name) ? 'base64url' : 'base64').length < 192
}

describe.each(BACKEND_NAMES)('%s kernels', (backendName) => {
  beforeAll(() => {
    useBackend(backendName)
    // The first long text has Buffer probed, and those calls must not count as work.
    for (const codec of [lib.Base64.Default, lib.Base64.UrlSafe]) codec.decode('A'.repeat(4000))
  })

  describe.each(ALPHABETIC)('%s', (name) => {
    const named = codecOf(lib, { codec: name })

    test('do the bulk of the work, wrapped or not', () => {
      const data = DATA.slice(0, 40_000)
      const alphabet = [...named.config.alphabet].reverse().join('')
      for (const codec of [named, named.strict(), named.with({ lineBreakInterval: 75 }), named.with({ alphabet })]) {
        let text
        const encoding = count(() => (text = lib.encodeToByteArray(data, codec)))
        const fromBytes = count(() => codec.decode(text))
        const fromString = count(() => expect(Buffer.compare(codec.decode(stringOf(text)), data)).toBe(0))
        for (const { steps } of [encoding, fromBytes, fromString]) expect(steps).toBeLessThan(60)
        for (const { simd } of [encoding, fromBytes]) expect(simd > 0).toBe(backendName !== 'JavaScript')
        const suitsBuffer = backendName === 'Node' && /^Base64/.test(name) && codec.config.alphabet !== alphabet
        const usesBuffer = suitsBuffer && isBufferSound(name)
        expect(fromString.native > 0).toBe(usesBuffer)
        if (usesBuffer) expect(fromString.simd).toBeLessThan(2)
      }
    })

    test('equal the feed in result, error code and position', () => {
      fc.assert(
        fc.property(specOf(lib, name), anyData, anyDamage, fc.nat(200), (spec, bytes, damage, extra) => {
          const codec = codecOf(lib, spec)
          const { maxEncodeEmit, maxDecodeEmit } = codec.config
          const data = dataFor(codec, bytes)
          const written = encodeByFeed(codec, data)
          expect(codec.encode(data)).toBe(written)
          expect(stringOf(collect(lib.encodeBuffered, data, codec, maxEncodeEmit + 1 + extra))).toBe(written)

          const text = damage(written)
          const expected = outcome(() => decodeByFeed(codec, text))
          const forms = [text, codeUnits(text), ...(/[\x80-\uffff]/.test(text) ? [] : [ascii(text)])]
          for (const form of forms) {
            expect(outcome(() => codec.decode(form))).toBe(expected)
            const buffer = new Uint8Array(maxDecodeEmit + 1 + extra)
            expect(outcome(() => collect(lib.decodeBuffered, form, codec, buffer))).toBe(expected)
          }
        }),
      )
    })

    test('stop at a bad character at every offset around vector and block edges', () => {
      const codec = named.with({ lineBreakInterval: 0 })
      const text = codec.encode(DATA)
      const near = (edge, reach) => Array.from({ length: 2 * reach }, (_, i) => edge - reach + i)
      const edges = [...near(130, 130), ...near(16384, 18), ...(/^Base64/.test(name) ? near(65536, 6) : [])]
      for (const at of edges) {
        // The second has the low byte of the digit that it replaces.
        for (const bad of ['\x7f', String.fromCharCode(0x100 + text.charCodeAt(at))]) {
          const damaged = text.slice(0, at) + bad + text.slice(at + 1, at + 300)
          expect(outcome(() => codec.decode(damaged))).toBe(`INVALID_CHARACTER at ${at}`)
        }
      }
    })

    test('leave scratch memory zero after success and after failure', () => {
      for (const array of scratch().slice(0, 3)) array.fill(0)
      for (const length of [40, 500, 40_000]) {
        const data = DATA.slice(0, length)
        const text = named.encode(data)
        const runs = [
          () => named.with({ lineBreakInterval: 7 }).encode(data),
          () => lib.encodeToCharArray(data, named),
          () => lib.transcode(text, named, lib.Base16),
          () => lib.decodeInto(text, named, new Uint8Array(length)),
          () => lib.decodeBuffered(text, named, () => {}),
          () => expect(lib.canDecode(`${text.slice(0, -9)}\x7f${text}`, named)).toBe(false),
          () => expect(() => lib.decodeToString(`${text.slice(0, -9)}\x7f${text}`, named)).toThrow('invalid character'),
        ]
        for (const run of runs) {
          run()
          expect(scratch().map(isZero)).toEqual([true, true, true, true])
        }
      }
    })
  })

  test('leave data in scratch memory when wiping is off, so the test above can see it', () => {
    lib.Base32.Default.with({ backFillBuffers: false }).encode(seededBytes(50_000))
    const [kept, , , simdMemory] = scratch()
    expect([isZero(kept), isZero(simdMemory)]).toEqual([false, backendName === 'JavaScript'])
  })

  test('equal the feed on long, wrapped and damaged text', () => {
    const spec = fc.constantFrom(...ALPHABETIC).chain((name) => specOf(lib, name))
    fc.assert(
      fc.property(spec, fc.nat(), anyDamage, (drawn, seed, damage) => {
        const codec = codecOf(lib, drawn)
        const data = dataFor(codec, seededBytes(seed % 70_000, seed).fill(0, seed % 9999, (seed % 9999) + 40))
        const written = encodeByFeed(codec, data)
        expect(codec.encode(data) === written).toBe(true)
        const text = damage(written)
        const expected = outcome(() => decodeByFeed(codec, text))
        expect(outcome(() => codec.decode(text)) === expected).toBe(true)
        expect(outcome(() => collect(lib.decodeBuffered, text, codec)) === expected).toBe(true)
      }),
      scaledRuns(1 / 3),
    )
  })

  test.each(['Base2', 'Base16', 'Base32.Default', 'Base64.UrlSafeNoPad', 'NotBase64Url'])(
    'take a short message of %s whole, and only if it is canonical',
    (name) => {
      const codec = codecOf(lib, { codec: name, strict: true })
      const { steps } = count(() => codec.decode(codec.encode(Uint8Array.of(1))))
      expect(steps === 0).toBe(backendName !== 'JavaScript' || codec.config.bitOrder === 'msb')
      const { alphabet } = codec.config
      for (let length = 0; length < 9; length++) {
        for (const last of alphabet) {
          for (let pads = 0; pads < 8; pads++) {
            const text = alphabet[1].repeat(length) + last + '='.repeat(pads)
            expect(outcome(() => codec.decode(text))).toBe(outcome(() => decodeByFeed(codec, text)))
          }
        }
      }
    },
  )

  test('take Crockford with hyphens, lines and a checksum', () => {
    const data = seededBytes(40_000)
    for (const lineBreakInterval of [0, 70]) {
      const codec = lib.Base32.Crockford.with({ hyphenInterval: 5, checksum: true, lineBreakInterval })
      const text = encodeByFeed(codec, data)
      expect(count(() => expect(codec.encode(data)).toBe(text)).steps).toBeLessThan(60)
      expect(count(() => expect(Buffer.compare(codec.decode(text), data)).toBe(0)).steps).toBeLessThan(60)
    }
  })

  test('take text that is half whitespace, and runs of z', () => {
    const spaced = [...lib.Base64.Default.encode(seededBytes(30_000))].join(' ')
    expect(count(() => lib.Base64.Default.decode(spaced)).steps).toBeLessThan(60)
    expect(count(() => lib.Base85.Ascii85.decode('zzz!!!!"'.repeat(9000))).steps).toBeLessThan(60)
  })

  describe('UTF8', () => {
    const bytePieces = fc.oneof(
      fc.uint8Array({ maxLength: 3 }).map((bytes) => [...bytes]),
      fc.array(
        fc.constantFrom(0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc0, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0x41),
      ),
      fc.string({ unit: 'binary', maxLength: 40, size: 'max' }).map((text) => [...Buffer.from(text)]),
    )
    const textPieces = fc.oneof(
      fc.string({ unit: 'binary', maxLength: 60, size: 'max' }),
      fc.constantFrom('\ud83d', '\ude00', '\ufeff'),
    )

    test('equals TextDecoder on ill-formed bytes', () => {
      fc.assert(
        fc.property(fc.array(bytePieces), (pieces) => {
          const data = Uint8Array.from(pieces.flat())
          const expected = new TextDecoder('utf-8', { ignoreBOM: true }).decode(data)
          expect(lib.UTF8.encode(data)).toBe(expected)
          expect(encodeByFeed(lib.UTF8, data)).toBe(expected)
          expect(stringOf(lib.encodeToCharArray(data, lib.UTF8))).toBe(expected)
          const strict = lib.UTF8.strict()
          expect(outcome(() => strict.encode(data))).toBe(outcome(() => encodeByFeed(strict, data)))
        }),
        scaledRuns(9),
      )
    })

    test('equals TextEncoder on ill-formed strings', () => {
      fc.assert(
        fc.property(fc.array(textPieces), fc.nat(99), (pieces, extra) => {
          const text = pieces.join('')
          expect(lib.UTF8.decode(text)).toEqual(new TextEncoder().encode(text))
          for (const codec of [lib.UTF8, lib.UTF8.with({ replacement: '?' }), lib.UTF8.strict()]) {
            const expected = outcome(() => decodeByFeed(codec, text))
            expect(outcome(() => codec.decode(codeUnits(text)))).toBe(expected)
            expect(outcome(() => collect(lib.decodeBuffered, text, codec, 7 + extra))).toBe(expected)
          }
        }),
        scaledRuns(5),
      )
    })

    test('runs its kernels', () => {
      const text = 'aß世🙂'.repeat(5000)
      const data = Buffer.from(text)
      for (const run of [
        () => lib.UTF8.decode(text),
        () => lib.UTF8.decode(codeUnits(text)),
        () => lib.encodeToCharArray(data, lib.UTF8),
      ]) {
        expect(count(run).steps).toBeLessThan(20)
      }
    })
  })
})
