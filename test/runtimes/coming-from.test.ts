// Checks the tables and statements of docs/coming-from.md against the libraries that they describe.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { base32crockford, base58xmr } from '@scure/base'
import * as jsBase64 from 'js-base64'
import { expect, test } from 'vitest'
import * as basefeed from '../../dist/index.node.js'
import { ALL_TEXTS, DATA, evaluate, outcomeOf, TABLES } from './coming-from-rows.js'
import { newProject, tool } from './consumer.ts'
import { outputOf } from './suite-project.ts'

const { Base32, Base58, Base64, decodeBech32, decodeInto, decodeSegwit, decodeToString, encodeSegwit, Hex } = basefeed
const GUAVA = "Guava's BaseEncoding"
const folder = newProject()

test.concurrent.each(Object.keys(TABLES).filter((heading) => heading !== GUAVA))('the rows of %s', async (heading) => {
  const reports = JSON.parse(await outputOf(tool('node/bin/node'), ['test/runtimes/compare-libraries.js', heading]))
  expect(reports.length).toBeGreaterThanOrEqual(TABLES[heading].length)
  for (const { theirs, agreed, differences } of reports) {
    const isDocumented = ({ input }) => theirs.startsWith('base32crockford') && input.includes('-')
    expect([theirs, differences.filter((difference) => !isDocumented(difference))]).toEqual([theirs, []])
    expect(agreed, theirs).toBeGreaterThan(5)
  }
})

/** For each codec, prints the text of each sample, and then the bytes of each text. */
const guavaProgram = (codecs) => `
  import static com.google.common.io.BaseEncoding.*;
  public class Rows {
    public static void main(String[] args) {
      String[] samples = { ${DATA.map((bytes) => `"${Hex.encode(bytes)}"`)} };
      String[] texts = { ${ALL_TEXTS.map((text) => JSON.stringify(text))} };
      var hex = java.util.HexFormat.of();
      for (var codec : java.util.List.of(${codecs})) {
        for (var sample : samples) System.out.println(codec.encode(hex.parseHex(sample)));
        for (var text : texts) System.out.println(codec.canDecode(text) ? hex.formatHex(codec.decode(text)) : null);
      }
    }
  }`

test('the rows of Guava', async () => {
  writeFileSync(join(folder, 'Rows.java'), guavaProgram(TABLES[GUAVA].map(([theirs]) => theirs)))
  const jar = process.env.GUAVA ?? '/usr/share/java/guava.jar'
  const lines = (await outputOf('java', ['-cp', jar, 'Rows.java'], { cwd: folder })).split('\n')
  for (const [, ours] of TABLES[GUAVA]) {
    const codec = evaluate(ours)
    expect(DATA.map(codec.encode), ours).toEqual(lines.splice(0, DATA.length))
    const aliases = ours.startsWith('Base64') ? { acceptAliases: false } : {}
    const matching = codec.with({ isLenient: false, ignoreCase: false, ...aliases })
    const results = lines.splice(0, ALL_TEXTS.length)
    const differs = (text, i) => String(outcomeOf(() => matching.decode(text))) !== results[i]
    expect(ALL_TEXTS.filter(differs), ours).toEqual([])
  }
  expect(lines).toEqual([''])
})

test('basefeed throws where Buffer and js-base64 silently lose data', () => {
  expect([String(Buffer.from('a2*l3', 'base64')), jsBase64.decode('a2*l3')]).toEqual(['kiw', 'kiw'])
  expect(() => Base64.Default.decode('a2*l3')).toThrow('invalid character')
  expect([String(Buffer.from('/w==', 'base64')), jsBase64.decode('/w==')]).toEqual(['\ufffd', '\ufffd'])
  expect(() => decodeToString('/w==', Base64.Default)).toThrow('UTF')
  expect(Buffer.alloc(1).write('6b69', 'hex')).toBe(1)
  expect(() => decodeInto('6b69', Hex, Buffer.alloc(1))).toThrow('does not fit')
})

test('only our Crockford skips hyphens', () => {
  expect(() => base32crockford.decode('DDMQ-ET8')).toThrow()
  expect(decodeToString('DDMQ-ET8', Base32.Crockford.with({ isLenient: false }))).toBe('kiwi')
})

test("Monero's Base58 and a Taproot address decode to different bytes with the general-purpose functions", () => {
  const program = DATA.find(({ length }) => length === 32)
  expect(Base58.Default.decode(base58xmr.encode(program))).not.toEqual(program)
  const address = encodeSegwit('bc', 1, program)
  expect(decodeSegwit(address, 'bc').program).toEqual(program)
  expect(decodeBech32(address).bytes).toHaveLength(33)
})
